"""Lists a project's findings, and fails on errors. `python check_plant.py PROJECT`."""

import sys

from fbconfig import api


def main(location: str) -> int:
    findings = api.open_project(location).check()
    for finding in findings:
        print(f"{finding.severity}: {finding.where}: {finding.message}")
    errors = sum(finding.severity == "error" for finding in findings)
    print(f"{errors} errors, {len(findings) - errors} warnings")
    return 1 if errors else 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1]))
    except api.FbconfigError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
