"""Where the makers' manuals disagree on what a device accepts."""

from fbconfig.library.model import DeviceType

_YOKOGAWA = 0x594543
_EJA_TYPES = (0x0003, 0x0008)
_HONEYWELL = 0x48574C


def _is_eja(device_type: DeviceType) -> bool:
    return device_type.manufacturer == _YOKOGAWA and device_type.device_type in _EJA_TYPES


def allows_direct_with_unequal_scales(device_type: DeviceType) -> bool:
    """The EJA even ships so. The ST 700 and the FSM4000 call it a configuration error."""
    return _is_eja(device_type)


def is_ranged_to_order(device_type: DeviceType) -> bool:
    """Its AI blocks ship with the scales of the order, so the defaults in its files are only usual ones."""
    return _is_eja(device_type)


def lowest_reported_priority(device_type: DeviceType) -> int:
    return 3 if _is_eja(device_type) else 2


def needs_rising_scales(device_type: DeviceType) -> bool:
    """It takes a scale that runs backwards as a configuration error (ST 700, table 30)."""
    return device_type.manufacturer == _HONEYWELL
