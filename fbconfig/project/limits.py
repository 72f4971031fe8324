"""The largest project that is read or saved. Each limit is far above a real plant."""

MAX_TEXT_BYTES = 200 * 2**20
MAX_SEGMENTS = 5_000
MAX_DEVICES = 256
"""On one segment, which has no more addresses than this."""
MAX_LOOPS = 1_000
"""On one segment."""
MAX_PERIOD_MS = 3_600_000
MAX_NESTING = 8
"""Of lists and tables in one value."""
MAX_CARRIED_BYTES = 500_000_000
"""All the device files that a project carries, unpacked."""
