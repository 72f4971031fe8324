"""`fbconfig power`."""

from dataclasses import asdict

import typer

from fbconfig.design.checks import with_waivers
from fbconfig.design.findings import Finding, Severity
from fbconfig.design.power import DISCLAIMER, PowerBudget, power_budget, power_findings
from fbconfig.design.rules import Rules
from fbconfig.project.resolve import resolve
from fbconfig_app.cli.findings import finding_json, print_findings
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import print_json, print_table
from fbconfig_app.cli.projects import open_project

PANEL = DESIGN


def command(project: ProjectArgument, segment: SegmentOption = None, json: JsonOption = False) -> None:
    """Calculate the voltage at every device, and check the supply, the cables and intrinsic safety.

    This is a design aid, and not an approval for a hazardous area. The exit status is 1 if there are errors.

    Example:

        fbconfig power boiler.toml
    """
    opened = open_project(project)
    rules = Rules.of(opened.project)
    results = []
    for part in opened.segments(segment):
        resolved = resolve(part, opened.library)
        resolved.require_types()
        findings = with_waivers(power_findings(resolved, rules), opened.project.waivers)
        results.append((part.name, power_budget(resolved, rules), findings))
    if json:
        print_json({"segments": [_as_json(*result) for result in results], "note": DISCLAIMER})
    else:
        for result in results:
            _print(*result, rules)
        print(DISCLAIMER)
    if any(finding.severity is Severity.ERROR for _, _, findings in results for finding in findings):
        raise typer.Exit(1)


def _rounded(values: dict[str, object]) -> dict[str, object]:
    return {key: round(value, 4) if isinstance(value, float) else value for key, value in values.items()}


def _as_json(name: str, budget: PowerBudget | None, findings: list[Finding]) -> dict[str, object]:
    if budget is None:
        return {"name": name, "devices": [], "findings": []}
    totals: dict[str, object] = {
        "current_ma": budget.current_ma,
        "worst_ma": budget.worst_ma,
        "cable_metres": budget.tree.total_metres,
        "longest_first_cable_metres": budget.longest_first_cable,
    }
    devices = [_rounded(asdict(device)) for device in budget.devices]
    return {
        "name": name,
        "devices": devices,
        **_rounded(totals),
        "findings": list(map(finding_json, findings)),
    }


def _print(name: str, budget: PowerBudget | None, findings: list[Finding], rules: Rules) -> None:
    if budget is None:
        print(f"{name} has no wiring. Add its supply and cables.\n")
        return
    rows = (
        (device.tag, f"{device.current_ma:g}", *["no cable"] * 3)
        if device.volts is None
        else (
            device.tag,
            f"{device.current_ma:g}",
            f"{device.spur_metres:g}",
            f"{device.volts:.2f}",
            f"{device.worst_volts:.2f}",
        )
        for device in budget.devices
    )
    title = f"{name}: {budget.tree.wiring.supply.volts:g} V. {budget.summary} {budget.reach(rules)}".rstrip()
    print_table(("Device", "mA", "Spur m", "Volts", "Worst case"), rows, title)
    print_findings(findings)
    print()
