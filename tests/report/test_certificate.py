import math

import pytest

from fbconfig.project.model import WorkRecord
from fbconfig.report.certificate import SIMULATED, build_certificate
from fbconfig.report.html import render_html
from fbconfig.report.model import Figure, Table


def certificate(details, result="passed"):
    return build_certificate(
        WorkRecord("calibration", "PT-1", "2026-03-01T09:30:15+01:00", "ann", result, details)
    )


def test_a_trim_of_the_first_release_shows_its_readings_as_found_and_as_left():
    report = certificate({"unit": "kPa", "as found": 1.5, "as left": 0.0, "device id": "X1"})
    facts, values = (part for part in report.summary if isinstance(part, Table))
    assert ["Device ID", "X1"] in facts.rows and values.rows == [["Reading", "1.5", "0"]]
    assert SIMULATED not in render_html(report)


def test_a_failure_and_the_simulator_are_both_said():
    page = render_html(certificate({"bus": "the simulator, not a real device"}, "failed"))
    assert SIMULATED in page and "Result: failed" in page and "did not end with a pass" in page


@pytest.mark.parametrize(
    "plot",
    [
        "<script>",
        {"seconds": [0, 1]},
        {"seconds": [0, 0], "setpoint": [1, 2], "readback": [1, 2]},
        {"seconds": [0, math.inf], "setpoint": ["<script>", 2], "readback": [1, math.nan]},
    ],
)
def test_a_plot_that_was_damaged_in_the_project_file_draws_nothing(plot):
    report = certificate({"plot": plot})
    assert not any(isinstance(part, Figure) for part in report.summary)
    assert "<script>" not in render_html(report)
