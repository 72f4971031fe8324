"""The dictionary of the function block VFD."""

from functools import partial
from typing import TYPE_CHECKING

from fbconfig.library.model import Span
from fbconfig.protocol.application import Action
from fbconfig.protocol.directory import FIRST_STATIC_INDEX, ApplicationDirectory, Run
from fbconfig_drivers.simulator.blocks.objects import block_object, view_count, view_object
from fbconfig_drivers.simulator.device.instances import perform
from fbconfig_drivers.simulator.link.dictionary import Dictionary, constant, record, run

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_DIRECTORY_OBJECT_BYTES = 100
"""A longer directory continues in the next object."""


def application_dictionary(device: "SimulatedDevice") -> Dictionary:
    layout, dictionary = device.type.layout, Dictionary()
    for block in device.blocks:
        dictionary.add_run(block.index, block.type.object_count, partial(block_object, block))
        if block.type.views_index:
            dictionary.add_run(block.type.views_index, view_count(block), partial(view_object, block))
    pieces = _directory(device)
    dictionary.add(Span(FIRST_STATIC_INDEX, len(pieces)), [constant(piece) for piece in pieces])
    dictionary.add_run(layout.links.start, layout.links.count, device.connections.entry)
    dictionary.add_run(layout.alerts.start, device.notifier.count, device.notifier.entry)
    dictionary.add(Span(layout.trends.start, len(device.trends)), device.trends)
    dictionary.add(layout.actions, [record(Action, Action, partial(perform, device), whole=True)])
    return dictionary


def _directory(device: "SimulatedDevice") -> list[bytes]:
    layout = device.type.layout
    groups: dict[str, list[Run]] = {"RB": [], "TB": [], "": []}
    for block in device.blocks:
        groups.get(block.type.kind, groups[""]).append(Run(block.index, block.type.object_count))
    directory = ApplicationDirectory(
        actions=run(layout.actions),
        links=run(layout.links),
        alerts=Run(layout.alerts.start, device.notifier.count),
        trends=Run(layout.trends.start, len(device.trends)),
        resource_blocks=tuple(groups["RB"]),
        transducer_blocks=tuple(groups["TB"]),
        function_blocks=tuple(groups[""]),
    )
    starts = range(0, len(directory.pack()), _DIRECTORY_OBJECT_BYTES)
    data = directory.pack(len(starts))
    return [data[start : start + _DIRECTORY_OBJECT_BYTES] for start in starts]
