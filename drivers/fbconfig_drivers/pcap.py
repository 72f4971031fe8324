"""Capture files for Wireshark.

Whatever carried a message, it is stored as one UDP datagram between two made-up IP addresses, on the port
that Wireshark's `ff` dissector expects.
"""

import struct
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.system.file_names import why_bad_name
from fbconfig.system.held_files import when_free

_MAGIC = bytes.fromhex("a1b2c3d4")
_CAPTURE_MAGICS = (_MAGIC, _MAGIC[::-1], bytes.fromhex("0a0d0d0a"))
_RAW_IP = 101
_UDP = 17
_MAX_PAYLOAD = 65000
_HOST = (bytes([192, 0, 2, 1]), 49152)
_INTERFACE_IP = bytes([192, 0, 2, 2])


class PcapWriter:
    """Each packet is on disk when `write` returns, so a crash loses none."""

    def __init__(self, path: Path) -> None:
        if cause := why_bad_name(path):
            raise InputError(f"The capture cannot be written to {path}: {cause}.")
        try:
            if _holds_something_else(path):
                raise InputError(f"{path} exists and is no capture. Give the capture another name.")
            self._file = when_free(lambda: path.open("wb", buffering=0))
            self._file.write(_MAGIC + struct.pack(">HHiIII", 2, 4, 0, 0, 0xFFFF, _RAW_IP))
        except OSError as error:
            raise InputError(f"The capture cannot be written to {path}: {error.strerror}.") from error
        self.path = path

    def write(self, when: float, payload: bytes, port: int, from_host: bool) -> None:
        ends = [_HOST, (_INTERFACE_IP, port)]
        packet = _datagram(*(ends if from_host else reversed(ends)), payload=payload[:_MAX_PAYLOAD])
        seconds, microseconds = divmod(int(when * 1e6), 1_000_000)
        self._file.write(struct.pack(">IIII", seconds, microseconds, len(packet), len(packet)) + packet)

    def close(self) -> None:
        self._file.close()


def _holds_something_else(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) not in (b"", *_CAPTURE_MAGICS)


def _datagram(*ends: tuple[bytes, int], payload: bytes) -> bytes:
    (source_ip, source_port), (target_ip, target_port) = ends
    udp = struct.pack(">HHHH", source_port, target_port, 8 + len(payload), 0) + payload
    start = struct.pack(">BBHHHBB", 0x45, 0, 20 + len(udp), 0, 0, 64, _UDP)
    checksum = -sum(struct.unpack(">9H", start + source_ip + target_ip)) % 0xFFFF
    return start + checksum.to_bytes(2) + source_ip + target_ip + udp
