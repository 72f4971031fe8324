"""Whole strategies, downloaded from a project, control on the bundled devices."""

import pytest

from fbconfig.online.diagnosis import diagnose
from fbconfig.project.storage.text import loads
from fbconfig_drivers.simulator import Fault
from tests.support.plants import Plant
from tests.support.rig import EJA, FSM4000, POSITIONER, ST700

FLOW = '{ EU_100 = 100.0, EU_0 = 0.0, UNITS_INDEX = "m³/h" }'
INF = ", inf" * 18
PROJECT = f"""
format = 1
[[segments]]
name = "S"
[[segments.devices]]
tag = "FT-1"
type = "{FSM4000}"
address = 0xF1
blocks.AI1 = {{ tag = "FI-1", CHANNEL = 1, L_TYPE = 1, XD_SCALE = {FLOW}, OUT_SCALE = {FLOW} }}
[[segments.devices]]
tag = "FT-2"
type = "{ST700}"
address = 0xF2
blocks.AI1 = {{ tag = "FI-2", CHANNEL = 6, L_TYPE = 1, XD_SCALE = {FLOW}, OUT_SCALE = {FLOW} }}
blocks.IS1 = {{ tag = "FX-1", SELECT_TYPE = "Average" }}
blocks.PID1 = {{ tag = "FIC-1", GAIN = 0.5, RESET = 5.0, SP = {{ VALUE = 60.0 }}, PV_SCALE = {FLOW} }}
blocks.SC1 = {{ tag = "FC-1", SWAP_2 = "Swap", CURVE_X = [0, 50, 100{INF}], CURVE_Y = [0, 20, 100{INF}] }}
blocks.IT1 = {{ tag = "FQ-1", INTEG_TYPE = "Reset on demand", TIME_UNIT1 = "Hours", TIME_UNIT2 = "Hours" }}
[[segments.devices]]
tag = "FT-3"
type = "{EJA}"
address = 0xF3
blocks.AI1 = {{ tag = "FI-3", CHANNEL = 1, L_TYPE = 2 }}
[[segments.devices]]
tag = "FV-1"
type = "{POSITIONER}"
address = 0xF4
blocks.AO1 = {{ tag = "FY-1", CHANNEL = 1 }}
[[segments.loops]]
name = "F-1"
blocks = ["FI-1", "FI-2", "FX-1", "FIC-1", "FC-1", "FY-1"]
links = [
  "FI-1.OUT -> FX-1.IN_1", "FI-2.OUT -> FX-1.IN_2", "FX-1.OUT -> FIC-1.IN", "FI-3.OUT -> FIC-1.FF_VAL",
  "FIC-1.OUT -> FC-1.IN_1", "FC-1.OUT_1 -> FY-1.CAS_IN",
  "FY-1.BKCAL_OUT -> FC-1.IN_2 (feedback)", "FC-1.OUT_2 -> FIC-1.BKCAL_IN",
]
[[segments.loops]]
name = "SLOW"
period_ms = 2000
blocks = ["FI-3", "FQ-1"]
links = ["FX-1.OUT -> FQ-1.IN_1"]
"""


def test_two_flowmeters_a_selector_a_characterized_valve_and_a_total():
    plant = Plant.running(loads(PROJECT, "strategy").segments[0])
    plant.bus.sleep(200)
    assert [
        plant.read(f"{tag}.OUT.VALUE") for tag in ("FI-1", "FI-2", "FY-1", "FIC-1", "FI-3")
    ] == pytest.approx([60, 60, 60, 75, 0], abs=0.01)
    total = plant.block("FQ-1")["OUT"]["VALUE"]
    plant.simulation.device("FT-1").plant(Fault.SENSOR_FAILURE)
    plant.bus.sleep(600)
    assert plant.block("FQ-1")["OUT"]["VALUE"] - total == pytest.approx(10, abs=0.01)
    assert [cause.where for cause in diagnose(plant.session(), "FIC-1").causes] == ["FIC-1.FF_VAL"]  # no gain
    plant.write("FY-1.MODE_BLK.TARGET", ["Man"])
    plant.bus.sleep(5)
    assert diagnose(plant.session(), "FIC-1").causes[0].where == "FY-1.MODE_BLK.TARGET"
