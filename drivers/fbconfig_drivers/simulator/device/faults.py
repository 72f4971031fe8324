"""The faults that can be planted in a device, beside the loss of its power."""

from enum import Enum


class Fault(Enum):
    SENSOR_FAILURE = "Sensor failure"
    ELECTRONICS_FAILURE = "Electronics failure"
    MEMORY_FAILURE = "Memory failure"
    MAINTENANCE_DUE = "Maintenance due"
    STUCK_VALVE = "Stuck valve"
    EMPTY_PIPE = "Empty pipe"
    FLASH_FAILURE = "Firmware memory failure"
