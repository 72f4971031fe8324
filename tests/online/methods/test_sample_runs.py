"""The runs that come with the sample device, in both of its binaries."""

import pytest

from fbconfig.library.menus import Method, Place, When
from fbconfig.library.methods import why_not_runnable
from fbconfig.online.methods import run_actions
from tests.support.methods import EXPECTED, TableDevice, run, sample_type

FORMATS = {"ff5": (".ff5", ".sy5"), "ffo": (".ffo", ".sym")}
CASES = [
    pytest.param(endings, case, id=f"{name}-{number}-{case['method']}")
    for name, endings in FORMATS.items()
    for number, case in enumerate(EXPECTED["runs"], 1)
    if name == "ff5" or case["method"] != "copy_range"
]


@pytest.mark.parametrize(("endings", "case"), CASES)
def test_run(endings, case):
    device_type = sample_type(*endings)
    block = device_type.instances(case["block"])[0]
    device = TableDevice(device_type.blocks, block, case["device"], case.get("refuses", ()))
    outcome = run(device, case["method"], case["answers"])
    shown = iter(outcome.shown)
    assert [text for text in case["shown"] if text in shown] == case["shown"], outcome.shown
    assert (device.writes, outcome.word, device.answers_left) == (case["writes"], case["outcome"], [])
    assert bool(outcome.problems) == ("refuses" in case)


@pytest.mark.parametrize("case", EXPECTED["action_runs"], ids=lambda case: case["method"])
def test_action_run(case):
    block = sample_type().instances("pressure_block")[0]
    places = [Place("PARAM", (name,)) for name in block.by_name]
    place, when = next(
        (place, when)
        for place in places
        for when in When
        if [method.name for method in block.items.actions(place, when)] == [case["method"]]
    )
    acted = run_actions(block, place, when, lambda *_: pytest.fail("nothing is read"), case["before"])
    assert (acted.value, acted.refusal, acted.edits) == (case["after"], "", {})


def test_every_method_passes_the_check():
    device_type = sample_type()
    block = device_type.instances("pressure_block")[0]
    methods = device_type.catalog.all(Method)
    assert [why_not_runnable(block, method, device_type.blocks) for method in methods] == [""] * 11
