"""Which algorithm runs a block."""

from typing import TYPE_CHECKING

from fbconfig.library.assemble.standard import standard_block
from fbconfig.library.model import BlockType
from fbconfig.protocol.datatypes import Array, DataType, Record
from fbconfig_drivers.simulator.blocks.algorithms.calculations import Arithmetic, Characterizer, InputSelector
from fbconfig_drivers.simulator.blocks.algorithms.control_selector import ControlSelector
from fbconfig_drivers.simulator.blocks.algorithms.dynamics import DeadTime, LeadLag
from fbconfig_drivers.simulator.blocks.algorithms.inputs import AnalogInput, DiscreteInput
from fbconfig_drivers.simulator.blocks.algorithms.integrator import Integrator
from fbconfig_drivers.simulator.blocks.algorithms.multiple import (
    MultipleAnalogInput,
    MultipleAnalogOutput,
    MultipleDiscreteInput,
    MultipleDiscreteOutput,
)
from fbconfig_drivers.simulator.blocks.algorithms.outputs import AnalogOutput, DiscreteOutput
from fbconfig_drivers.simulator.blocks.algorithms.pid import Pid
from fbconfig_drivers.simulator.blocks.algorithms.ratio import BiasGain, ManualLoader, Ratio
from fbconfig_drivers.simulator.blocks.algorithms.splitter import Splitter
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock, UnmodelledBlock
from fbconfig_drivers.simulator.blocks.resource import ResourceBlock
from fbconfig_drivers.simulator.device.dialects import ABB, HONEYWELL, YOKOGAWA
from fbconfig_drivers.simulator.transducers.eja import EjaResource, EjaTransducer
from fbconfig_drivers.simulator.transducers.fsm4000 import FsmTransducer
from fbconfig_drivers.simulator.transducers.positioner import GENERIC, PositionerTransducer
from fbconfig_drivers.simulator.transducers.st700 import FlowTransducer, PressureTransducer, St700Resource
from fbconfig_drivers.simulator.transducers.transducer import Transducer

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

ALGORITHMS: dict[str, type[FunctionBlock]] = {
    "AI": AnalogInput,
    "AO": AnalogOutput,
    "DI": DiscreteInput,
    "DO": DiscreteOutput,
    "PID": Pid,
    "IS": InputSelector,
    "IT": Integrator,
    "AR": Arithmetic,
    "SC": Characterizer,
    "OS": Splitter,
    "CS": ControlSelector,
    "RA": Ratio,
    "BG": BiasGain,
    "ML": ManualLoader,
    "LL": LeadLag,
    "DT": DeadTime,
    "MAI": MultipleAnalogInput,
    "MAO": MultipleAnalogOutput,
    "MDI": MultipleDiscreteInput,
    "MDO": MultipleDiscreteOutput,
}
_MAKERS_OWN: dict[tuple[int, str], tuple[type[Block], ...]] = {
    (YOKOGAWA, "RB"): (EjaResource,),
    (YOKOGAWA, "TB"): (EjaTransducer,),
    (ABB, "TB"): (FsmTransducer,),
    (HONEYWELL, "RB"): (St700Resource,),
    (HONEYWELL, "TB"): (PressureTransducer, FlowTransducer),
    (GENERIC, "TB"): (PositionerTransducer,),
}


def has_algorithm(block_type: BlockType) -> bool:
    """Tell whether the simulator can run this type of function block.

    It cannot if the description gives a standard parameter another form.
    """
    if block_type.kind not in ALGORITHMS:
        return False
    standard = standard_block(block_type.kind).by_name
    return all(
        _form(parameter.data_type) == _form(standard[parameter.name].data_type)
        for parameter in block_type.parameters
        if parameter.name in standard and parameter.data_type is not standard[parameter.name].data_type
    )


def _form(data_type: DataType) -> object:
    return (
        {name for name, _ in data_type.members}
        if isinstance(data_type, Record)
        else isinstance(data_type, Array)
    )


def make_block(device: "SimulatedDevice", block_type: BlockType) -> Block:
    if not block_type.is_function_block:
        own = _MAKERS_OWN.get((device.type.manufacturer, block_type.kind), ())
        fitting = (kind for kind in own if all(name in block_type.by_name for name in kind.PARAMETERS))
        kind = next(fitting, ResourceBlock if block_type.kind == "RB" else Transducer)
        return kind(device, block_type, standard_block(block_type.kind))
    if has_algorithm(block_type):
        return ALGORITHMS[block_type.kind](device, block_type, standard_block(block_type.kind))
    return UnmodelledBlock(device, block_type, standard_block("TB"))
