"""The version of a device's block schedule: a hash of its whole part in the segment's schedule.

Block starts can be read back, but the LAS schedule cannot. Because the hash covers the times at which the
device publishes too, an upload can find them again.
"""

import struct
import zlib
from collections.abc import Iterable

from fbconfig.design.compiler.tables import Tables


def starts_hash(tables: Tables, macrocycle: int) -> int:
    content = b"".join(tables.block_starts[number].pack() for number in sorted(tables.block_starts))
    return zlib.crc32(content + macrocycle.to_bytes(4))


def schedule_version(of_starts: int, publications: Iterable[tuple[int, int]]) -> int:
    """Work out a schedule's version, which is never 0.

    `publications` are first starts and durations, in the order of their outputs' indices.
    """
    return zlib.crc32(b"".join(struct.pack(">II", *each) for each in publications), of_starts) % 0xFFFF + 1
