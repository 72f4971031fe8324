"""Parameters that the standard transducer profiles share, though at different offsets in each."""

from dataclasses import replace

from fbconfig.library.model import Group, Nature, Parameter
from fbconfig.protocol.datatypes import UNSIGNED8, Mode

_TEXTS = {
    "PRIMARY_VALUE": ("Primary value", "The measured value and its status, as function blocks get them."),
    "PRIMARY_VALUE_TYPE": ("Kind of primary value", "The quantity that is measured."),
    "PRIMARY_VALUE_RANGE": ("Primary value range", "The limits, unit and decimals of the primary value."),
    "SECONDARY_VALUE": ("Secondary value", "A further value that the sensor gives."),
    "SECONDARY_VALUE_UNIT": ("Secondary value unit", "The unit of the secondary value."),
    "SENSOR_TYPE": ("Sensor type", "The measuring principle."),
    "SENSOR_RANGE": ("Sensor range", "The limits, unit and decimals of the sensor."),
    "SENSOR_SN": ("Sensor serial number", "As the sensor's maker gave it."),
    "CAL_MIN_SPAN": ("Least calibration span", "How close the two calibration points may be."),
    "FINAL_VALUE": ("Requested position", "The position that the output block asks for."),
    "FINAL_VALUE_RANGE": ("Position range", "The limits, unit and decimals of the position."),
    "FINAL_POSITION_VALUE": ("Actual position", "Where the valve is."),
}
_CALIBRATION_TEXTS = {
    "CAL_POINT_HI": ("Upper calibration point", "The value at which the span was last trimmed."),
    "CAL_POINT_LO": ("Lower calibration point", "The value at which the lower end was last trimmed."),
    "CAL_UNIT": ("Calibration unit", "The unit of the calibration points."),
    "SENSOR_CAL_METHOD": ("Calibration method", "How the sensor was last calibrated."),
    "SENSOR_CAL_LOC": ("Calibration place", "Where the sensor was last calibrated."),
    "SENSOR_CAL_DATE": ("Calibration date", "When the sensor was last calibrated."),
    "SENSOR_CAL_WHO": ("Calibrated by", "Who last calibrated the sensor."),
}
_QUANTITIES = (
    "Mass flow|Volume flow|Average mass flow|Average volume flow|Process temperature|Non-process temperature|"
    "Differential temperature|Differential pressure|Gauge pressure|Absolute pressure|Level|pH|mV|"
    "Conductivity|ORP|Percent concentration|Resistivity|Concentration|pION|Oxygen|Free chlorine|"
    "Total chlorine|Monochloramine|Ozone|Total dissolved solids|COe"
)
_METHODS = (
    "Volumetric|Static weighing|Dynamic weighing|Factory trim, standard|User trim, standard|"
    "Factory trim, special|User trim, special"
)
_CHOICES = {
    name: dict(enumerate(names.split("|"), 100)) | {255: "Other"}
    for name, names in (("PRIMARY_VALUE_TYPE", _QUANTITIES), ("SENSOR_CAL_METHOD", _METHODS))
}


def transducer_parameter(name: str) -> Parameter | None:
    """Return a parameter's texts and, for calibration, its mark and mode.

    Its offset and type mean nothing.
    """
    if (texts := _TEXTS.get(name) or _CALIBRATION_TEXTS.get(name)) is None:
        return None
    usual = Parameter(name, 0, UNSIGNED8, *texts, group=Group.PROCESS, choices=_CHOICES.get(name, {}))
    if name in _TEXTS:
        return usual
    return replace(usual, group=Group.SCALING, write_mode=Mode.OOS, nature=Nature.CALIBRATION)
