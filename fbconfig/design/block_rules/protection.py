"""All the rules for protection that is set up, and would silently do nothing."""

from collections.abc import Iterator

from fbconfig.design.block_rules.fault_state import fault_state_gaps
from fbconfig.design.block_rules.features import feature_gaps, shared_valve
from fbconfig.design.block_rules.optional_inputs import input_gaps
from fbconfig.design.block_rules.options import foreign_options
from fbconfig.design.block_rules.wired import Gap, WiredBlock


def protection_gaps(block: WiredBlock) -> Iterator[Gap]:
    """Yield the options, features and wires of a block that do not do what they are there for."""
    for rule in (fault_state_gaps, feature_gaps, input_gaps, foreign_options, shared_valve):
        yield from rule(block)
