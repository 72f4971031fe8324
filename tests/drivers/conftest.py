import pytest

from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests.support import field


@pytest.fixture
def simulator():
    with SimBus(SimulatedSegment(field.resolved())) as bus:
        yield bus
