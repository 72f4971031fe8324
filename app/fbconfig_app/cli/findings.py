"""How commands show the findings of the checks."""

from collections.abc import Iterable

from fbconfig.design.findings import Finding


def finding_json(finding: Finding) -> dict[str, str]:
    return {
        "severity": finding.severity.value,
        "code": finding.code,
        "where": finding.where,
        "message": finding.message,
        "segment": finding.segment,
        "waived": finding.waived,
    }


def print_findings(findings: Iterable[Finding]) -> None:
    """Print each finding on one line, so that they can be searched."""
    for finding in findings:
        grade = "waived" if finding.waived else finding.severity.value
        reason = f" Reason: {finding.waived}" if finding.waived else ""
        print(f"{grade} [{finding.code}] {finding.where}: {finding.message}{reason}")
