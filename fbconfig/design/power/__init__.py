"""A segment's voltages, cable limits and intrinsic safety figures are worked out here."""

from fbconfig.design.power.budget import DevicePower, PowerBudget, power_budget
from fbconfig.design.power.limits import power_findings

DISCLAIMER = "A design aid, and no hazardous-area approval."

__all__ = ["DISCLAIMER", "DevicePower", "PowerBudget", "power_budget", "power_findings"]
