"""Setting the link's timers in every node that has them, as a change."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.commissioning.timers.checks import check_timers
from fbconfig.online.commissioning.timers.reading import LinkTimers, NodeTimers, read_timers
from fbconfig.online.commissioning.timers.settings import T3, TIMERS, Timer
from fbconfig.online.live.audit import Words
from fbconfig.online.live.live_list import find_node, live_device
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.objects.reading import Place
from fbconfig.online.maintenance.objects.writing import ObjectWrite, plan_object_writes
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.link_master import LinkMasterInfo
from fbconfig.protocol.padding import fitted


def plan_timers(session: Session, values: Mapping[str, int], only: str | None = None) -> Change[Result]:
    """Plan to give these values to every node that has such a timer, or to the node that `only` names."""
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
    link = read_timers(session)
    nodes = _chosen(link, only)
    if lacking := [name for name in values if not any(name in node.values for node in nodes)]:
        problems = " ".join(node.problem for node in nodes)
        who = f"{nodes[0].name} does not give" if only else "No node gives"
        raise RefusedError(f"{who} {', '.join(lacking)}, so nothing was written. {problems}".strip())
    warnings = _new_problems(link, nodes, values)
    for node in (node for node in nodes if node.problem):
        warnings.append(f"What could not be read of {node.name} is not set. {node.problem}")
    writes = [write for node in nodes for write in _writes(session, node, values)]
    return plan_object_writes(session, "Set the link's timers", writes, warnings=warnings)


def _chosen(link: LinkTimers, only: str | None) -> list[NodeTimers]:
    """Other hosts' interfaces are theirs to set, unless one is named."""
    if only is None:
        return [each for each in link.nodes if each is link.interface or not each.node.is_host]
    node = find_node((each.node for each in link.nodes), only)
    return [each for each in link.nodes if each.node == node]


def _new_problems(link: LinkTimers, nodes: Sequence[NodeTimers], values: Mapping[str, int]) -> list[str]:
    """Refuse a new error. A short T3 is only a warning, because the round of probes is an estimate."""
    after = [
        replace(node, values={name: values.get(name, old) for name, old in node.values.items()})
        if node in nodes
        else node
        for node in link.nodes
    ]
    before = {(name, each.message) for each in check_timers(link) for name in each.where}
    now = check_timers(replace(link, nodes=tuple(after)))
    found = [each for each in now if any((name, each.message) not in before for name in each.where)]
    if error := next((each for each in found if each.is_error and each.timer != T3.name), None):
        raise InputError(f"{error} Nothing was written.")
    return list(map(str, found))


def _writes(session: Session, node: NodeTimers, values: Mapping[str, int]) -> Iterator[ObjectWrite]:
    """The token times share one record, which is written once."""
    device = live_device(session, node.node)
    changing: dict[int, list[Timer]] = {}
    for timer in TIMERS:
        differs = timer.name in node.values and values.get(timer.name) not in (None, node.values[timer.name])
        if differs and (index := timer.index_in(device)) is not None:
            changing.setdefault(index, []).append(timer)
    for index, timers in changing.items():
        place = Place(device, Vfd.MANAGEMENT, index)
        old = fitted(place.read(), LinkMasterInfo.size() if timers[0].of_las else timers[0].place.stop)
        new = bytearray(old)
        for timer in timers:
            new[timer.place] = values[timer.name].to_bytes(len(old[timer.place]))
        olds, news = (", ".join(t.text(int.from_bytes(data[t.place])) for t in timers) for data in (old, new))
        what = f"{node.name} {', '.join(timer.name for timer in timers)}"
        yield ObjectWrite(place, old, bytes(new), Words(what, olds, news))
