"""Whether a device has room for one more object than its files list."""

from fbconfig.library.model import DeviceType, Span


def can_grow(device_type: DeviceType, span: Span) -> bool:
    """Tell whether a run of the function block VFD exists, and no other begins right after it."""
    layout = device_type.layout
    starts = [each.start for each in (layout.actions, layout.links, layout.alerts, layout.trends)]
    starts += [index for block in device_type.blocks for index in (block.index, block.views_index)]
    return bool(span.count) and span.start + span.count not in starts
