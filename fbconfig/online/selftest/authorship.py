"""Whether a device's tables may be our own work, and so are no evidence for what we assume of them."""

from fbconfig.design.compiler.schedule_version import schedule_version, starts_hash
from fbconfig.design.compiler.tables import Table
from fbconfig.online.live.tables import read_timing
from fbconfig.online.selftest.subject import Subject
from fbconfig.protocol.application import LinkService

_COUNTED_VERSIONS = range(1, 0x100)
"""Other hosts count their downloads. Ours is a hash, which falls in here once in 257 times."""
_OURS = "so they would only echo what fbconfig assumes."


def echo(device: Subject) -> str:
    """Say why its wiring may be fbconfig's own. The text is empty where another host has surely made it."""
    written = (record.what for record in device.trial.audit if record.address == device.address)
    if any(f" {Table.LINKS.noun} " in what for what in written):
        return f"The audit log shows that fbconfig wrote its link objects, {_OURS}"
    tables, timing = device.wiring, read_timing(device)
    if not timing.version:
        return "It has no schedule version, so its link objects may be left from a download of ours."
    if timing.version == schedule_version(starts_hash(tables, timing.macrocycle), ()):
        return f"Its schedule version shows that fbconfig wrote its link objects, {_OURS}"
    publishes = any(link.service == LinkService.PUBLISHER for link in tables.link_objects.values())
    if publishes and timing.version not in _COUNTED_VERSIONS:
        return f"Its schedule version may be fbconfig's, and its link objects too, {_OURS}"
    return ""
