from dataclasses import replace

import pytest

from fbconfig.design import parallel
from fbconfig.design.checks import check_project
from fbconfig.design.findings import Severity
from fbconfig.design.rules import Rules, set_rule
from fbconfig.errors import CancelledError, InputError
from fbconfig.progress import Progress
from fbconfig.project.edits import waive
from tests.support.projects import everything
from tests.support.segments import BEST, case, generated, library, project_of


def codes(project, **options):
    return [(finding.code, finding.where) for finding in check_project(project, library(), **options)]


def unaddressed(name):
    segment = generated(3, 1, name=name)
    return replace(segment, devices=(replace(segment.devices[0], address=None), *segment.devices[1:]))


@pytest.mark.parametrize("name", BEST)
def test_the_examples_have_no_errors(name):
    assert {finding.severity for finding in check_project(project_of(case(name)), library())} == {
        Severity.WARNING
    }


@pytest.mark.parametrize("seed", range(5))
def test_generated_segments_have_no_findings(seed):
    assert codes(project_of(generated(16, seed, (2000,)))) == []


def test_a_project_full_of_faults_gives_findings_and_no_crash():
    assert ("address-reserved", "T.1") in codes(everything())


def test_a_warning_can_be_waived_and_an_error_cannot():
    project = set_rule(project_of(unaddressed("S")), "free_bus_warning", 100)
    for code, where in codes(project):
        project = waive(project, code, where, "Agreed")
    waived = {finding.code: finding.waived for finding in check_project(project, library())}
    assert (waived["address-missing"], waived["bus-load"]) == ("", "Agreed")


def test_a_tag_is_unique_in_the_plant():
    one = generated(1, 0)
    project = project_of(one, replace(one, name="R"))
    assert codes(project) == [("tag-duplicate", "SD1"), ("tag-duplicate", "SD1-AI1")]
    assert codes(project, segments=project.segments[1:]) == codes(project)


def test_the_project_overrides_a_rule():
    project = set_rule(set_rule(project_of(generated(3, 1)), "devices_warning", 2), "stale_limit", 1)
    assert codes(project) == [("device-count", "S"), ("stale-limit", "S")]
    assert set_rule(project, "stale_limit", 3).rules == {"devices_warning": 2}


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("stale_limt", 3, "Did you mean stale_limit"),
        ("stale_limit", 2.5, "whole"),
        ("volts_error", -1, "0 to 32"),
    ],
)
def test_a_rule_that_is_not_acceptable_is_an_error(name, value, words):
    project = replace(project_of(generated(2, 0)), rules={name: value})
    with pytest.raises(InputError, match=words):
        Rules.of(project)
    (finding,) = check_project(project, library())
    assert (finding.code, finding.fix.apply(project).rules) == ("bad-rule", {})


def test_other_processes_give_the_same_findings_and_fixes(monkeypatch):
    project = project_of(*(unaddressed(name) for name in "ABCDE"))
    alone = check_project(project, library())
    for name, value in (("SAMPLE_SECONDS", -1), ("WORTH_SECONDS", -1), ("_cores", lambda: 2)):
        monkeypatch.setattr(parallel, name, value)
    reports = []
    together = check_project(
        project, library(), Progress(lambda *report: reports.append(report)), parallel=True
    )
    assert together == alone
    assert reports[-1] == ("Checking", 5, 5, "E")
    assert ("address-missing", "ED1") not in codes(together[-1].fix.apply(project))


def test_checking_can_be_cancelled():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        check_project(project_of(generated(2, 0)), library(), progress)
