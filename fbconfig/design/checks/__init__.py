"""A project is checked here against the design rules. Errors stop a download; warnings can be waived."""

from fbconfig.design.checks.running import check_across, check_project, check_segment, joined, with_waivers

__all__ = ["check_across", "check_project", "check_segment", "joined", "with_waivers"]
