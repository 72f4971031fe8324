"""The liberties that a server may take with its messages, so that hosts can be tried against them."""

from dataclasses import dataclass

from fbconfig_drivers.fda.codec import Message, aligned, pack


@dataclass(frozen=True)
class Manner:
    joins: bool = False
    """A datagram holds the message before it again, and then the new one."""
    marks_alignment: bool = False
    """A message whose length is a multiple of 4 says so in its pad bits."""
    pads: bool = False
    """Every message is filled up to a multiple of 4 bytes, and says so."""
    tries_connections: bool = False
    """Initiate asks the device, and passes on its denial."""

    def pack(self, message: Message) -> bytes:
        data = pack(message)
        return aligned(data) if self.pads or (self.marks_alignment and not len(data) % 4) else data


PLAIN = Manner()
