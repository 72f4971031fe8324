"""The store's types are a cast, so they are held against the parameters of the standard blocks."""

from typing import get_origin, get_type_hints, is_typeddict

import pytest

from fbconfig.library.assemble.standard import standard_block
from fbconfig.protocol.codec import zero
from fbconfig_drivers.simulator.blocks.kinds import ALGORITHMS
from fbconfig_drivers.simulator.blocks.store import Parameters


def fits(value, declared):
    if is_typeddict(declared):
        members = get_type_hints(declared)
        return value.keys() == members.keys() and all(fits(value[name], members[name]) for name in members)
    return isinstance(value, (int, float) if declared is float else get_origin(declared) or declared)


@pytest.mark.parametrize("kind", ["RB", "TB", *ALGORITHMS])
def test_a_standard_parameter_has_the_type_that_the_store_declares(kind):
    declared = get_type_hints(Parameters)
    named = [each for each in standard_block(kind).parameters if each.name in declared]
    assert named
    assert [each.name for each in named if not fits(zero(each.data_type), declared[each.name])] == []
