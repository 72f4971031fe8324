import pytest

from fbconfig.design.checks import check_project
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.edits.presets import PRESETS
from fbconfig.project.resolve import resolve
from fbconfig_app.demo import demo_project

BLOCKS = {"AI": "PI-102", "AO": "FY-101", "PID": "FIC-101", "RB": "FT-101.RB", "TB": "FT-101.TB1"}


def block_of(segment, name):
    return resolve(segment, Library()).blocks[name]


def preset(name):
    return next(preset for preset in PRESETS if preset.name == name)


@pytest.mark.parametrize("chosen", PRESETS, ids=lambda preset: preset.name)
def test_every_value_of_a_preset_is_taken_and_raises_no_error(chosen):
    project = demo_project()
    segment = project.segments[0]
    block = block_of(segment, BLOCKS[chosen.kind])
    settings = chosen.settings(block)
    assert settings.keys() >= {*chosen.values, *chosen.options} & block.type.by_name.keys()
    for name, plain in settings.items():
        segment = edits.set_parameter(segment, block, name, plain)
    findings = check_project(edits.with_segment(project, segment), Library())
    assert [finding.message for finding in findings if finding.severity.value == "error"] == []


def test_the_tutorials_options_for_an_orifice_and_a_valve():
    segment = demo_project().segments[0]
    flow = preset("Orifice plate flow").settings(block_of(segment, "FI-101"))
    assert (flow["L_TYPE"], flow["IO_OPTS"]) == ("Indirect square root", ["Low cutoff"])
    assert flow["STATUS_OPTS"] == ["Propagate fault forward"]
    valve = preset("Report the valve's position back").settings(block_of(segment, "FY-101"))
    assert valve["IO_OPTS"] == ["SP tracks PV in Man", "SP tracks PV in LO", "PV for BKCAL_OUT"]


def test_a_preset_keeps_the_direction_of_action_and_follows_the_scale():
    segment = demo_project().segments[0]
    segment = edits.set_parameter(segment, block_of(segment, "FIC-101"), "CONTROL_OPTS", ["Direct acting"])
    settings = preset("A cascade's secondary").settings(block_of(segment, "FIC-101"))
    assert "Direct acting" in settings["CONTROL_OPTS"]
    assert (settings["SP_HI_LIM"], settings["OUT_HI_LIM"]) == (250, 100)
