"""What is checked, and what the user is told, before a device gets new software."""

from collections.abc import Iterator
from math import ceil

from fbconfig.design.power import power_budget
from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.commissioning.link_masters import read_link_master
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.lookup import find_device, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.firmware.agent import Agent, has_blocks
from fbconfig.online.maintenance.firmware.carry_over import assumed_blocks, unknown_blocks
from fbconfig.online.maintenance.firmware.file import FirmwareFile, misfit, same_software, software_words
from fbconfig.online.maintenance.firmware.software import required_agents, software_on_bus
from fbconfig.online.maintenance.firmware.update import Update
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.software_download import DomainHeader, State
from fbconfig.words import counted

UNTRIED = (
    "Firmware download has never been tried on real hardware, and a failed one can leave a device unusable. "
    "The makers ask for their own tools."
)
_CLASSES = {
    1: "Class 1: it keeps working during the transfer, and leaves the bus when the software is activated.",
    2: "Class 2: it stays on the bus, but its blocks stop for the whole download.",
    3: "Class 3: it erases its software first. Its blocks stop for the whole download, "
    "and may stay stopped if that is cancelled or fails.",
}


def plan_firmware(
    session: Session,
    name: str,
    file: FirmwareFile,
    *,
    rules: Rules | None = None,
    again: bool = False,
    allow_assumed: bool = False,
    who: str = "",
) -> Change[Result]:
    """Plan a firmware download. `again` allows the revision that the device runs already."""
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE, Capability.DOMAINS)
    device = find_device(session, name)
    agent = _agent_for(device, file)
    running = agent.running()
    if same_software(running, file.header) and not again:
        raise RefusedError(f"{device.name} already runs {software_words(running)}. Ask to download it again.")
    _require_willing(device)
    _require_alone(session, device)
    if not session.bus.simulated and file.is_practice:
        raise RefusedError(f"{file.name} is a practice file. Only the simulator takes it.")
    if not session.bus.simulated and not allow_assumed:
        raise RefusedError(f"{UNTRIED} It goes to real hardware only if you allow assumed layouts.")
    edits = leaving(device, Upset.FALSE_VALUES, "takes its new software") if has_blocks(device) else None
    warnings = [
        "" if session.bus.simulated else UNTRIED,
        *_stopping(agent, edits is not None),
        *(_not_restored(device) if edits is not None else ()),
        _current(session, device, rules or Rules()),
        *_revision(session, file.header, running),
        file.name_warning,
        "Keep the power on and the interface connected until the end.",
    ]

    def work(run: Run) -> Result:
        _require_alone(session, device)
        return Update(run, agent, file, who).carry_out()

    title = f"Download {file.header.software_revision} to {device.name}"
    steps, shown = list(_steps(agent, file, running, edits is not None)), list(filter(None, warnings))
    return Change(
        session,
        title,
        work,
        edits or (),
        steps,
        warnings=shown,
        devices=[device],
        holds_first=False,
        alters="a device's software, which may clear its links",
    )


def plan_cancel(session: Session, name: str) -> Change[Result]:
    """Plan to cancel a download that was left open, by a crash or by another tool."""
    session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
    device = find_device(session, name)
    left_open = [agent for agent in required_agents(device) if agent.descriptor().state != State.NOT_READY]
    if not left_open:
        raise RefusedError(f"{device.name} has no download to cancel.")

    def work(_: Run) -> Result:
        for agent in left_open:
            agent.cancel()
        return Result(f"{device.name} has no download under way.")

    steps = [
        f"{device.name} gives up its download: {agent.words(agent.descriptor())}." for agent in left_open
    ]
    warnings = ["If another tool is downloading to it now, that download fails."]
    return Change(
        session,
        f"Cancel the download to {device.name}",
        work,
        steps=steps,
        warnings=warnings,
        devices=[device],
        alters="a software download",
    )


def _agent_for(device: LiveDevice, file: FirmwareFile) -> Agent:
    found = required_agents(device)
    wanted = file.header.domain_name.upper()
    agent = next((each for each in found if each.descriptor().domain_name.upper() == wanted), found[0])
    if reason := misfit(file.header, agent.running()):
        raise RefusedError(f"{file.name} does not fit {device.name}: it {reason}. Nothing was written.")
    if agent.properties.download_class not in _CLASSES:
        raise RefusedError(
            f"{device.name} gives the unknown download class {agent.properties.download_class}."
        )
    return agent


def _require_willing(device: LiveDevice) -> None:
    if not has_blocks(device):
        return
    require_unlocked(device)
    resource = device.blocks["RB"]
    known = device.quirks.firmware
    if known.protection in resource.type.by_name and resource.read(known.protection) == known.protected:
        raise RefusedError(
            f"{device.name} refuses software. Set {resource.name}.{known.protection} to Unprotected."
        )


def _require_alone(session: Session, device: LiveDevice) -> None:
    for other in software_on_bus(session):
        if other.under_way and other.device != device.name:
            raise RefusedError(
                f"A link takes one download at a time, and {other.device} has one open: {other.state}. "
                "Wait for it, or cancel it."
            )


def _steps(agent: Agent, file: FirmwareFile, running: DomainHeader, can_save: bool) -> Iterator[str]:
    name, properties = agent.device.name, agent.properties
    if (now := agent.descriptor()).state != State.NOT_READY:
        yield f"The earlier download is cancelled: {agent.words(now)}."
    if can_save:
        yield f"The settings, wires and modes of {name} are saved in a backup."
    yield f"{name} prepares, in up to {properties.ready_delay} s, and takes {ceil(len(file.data) / 1000)} kB."
    yield (
        f"It changes from {software_words(running)} to {software_words(file.header)}, and restarts "
        f"in up to {properties.activation_delay} s. From then on, cancelling has no effect."
    )
    if can_save:
        yield "The software is verified, and the settings are restored and read back."


def _stopping(agent: Agent, can_save: bool) -> Iterator[str]:
    device = agent.device
    yield _CLASSES[agent.properties.download_class]
    if not can_save:
        yield f"{device.name} shows no blocks, so nothing can be saved or restored."
        return
    if (master := read_link_master(device)) and master.running and master.primary:
        yield f"{device.name} is the primary link master. Another one must take over meanwhile."


def _not_restored(device: LiveDevice) -> Iterator[str]:
    if unknown := unknown_blocks(device):
        blocks = counted(unknown, "block")
        yield f"The maker's parameters of {blocks} are unknown, and are not saved. Add the vendor's DD first."
    if names := ", ".join(assumed_blocks(device)):
        yield f"Settings of {names} that our files only assume are not restored. Add the vendor's DD first."


def _current(session: Session, device: LiveDevice, rules: Rules) -> str:
    known = device.type if has_blocks(device) else None
    if known is None or known.download_ma is None:
        return (
            f"{device.name} may draw more current while it erases its memory. Its files do not say how much."
        )
    usual = f" instead of {known.current_ma:g} mA" if known.current_ma else ""
    text = f"{device.name} draws up to {known.download_ma:g} mA{usual} while it erases its memory."
    budget = power_budget(session.segment, rules) if session.segment else None
    wiring = session.segment and session.segment.segment.wiring
    volts = [(d.worst_volts, d.tag) for d in (budget.devices if budget else ()) if d.worst_volts is not None]
    if not (budget and wiring and volts):
        return f"{text} Check that the supply can give that."
    (lowest, tag), most = min(volts), wiring.supply.max_ma
    enough = lowest >= rules.volts_error and (most is None or budget.worst_ma <= most)
    supply = "" if most is None else f" of the supply's {most:g} mA"
    return (
        f"{text} In the project's worst case the segment takes {budget.worst_ma:g} mA{supply}, and {tag} "
        f"keeps {lowest:.1f} V. That is {'enough' if enough else 'NOT enough: devices may restart'}."
    )


def _revision(session: Session, new: DomainHeader, running: DomainHeader) -> Iterator[str]:
    if new.device_revision == running.device_revision:
        return
    if new.device_revision < running.device_revision:
        yield f"This goes back from device revision {running.device_revision} to {new.device_revision}."
    if not session.library.matching(int(new.manufacturer, 16), int(new.device_type, 16), new.device_revision):
        yield (
            f"The library has no files for device revision {new.device_revision}, so only the standard "
            "parameters can be restored. Add the vendor's files first: "
            f"{new.device_revision:02X}*.cff and its DD."
        )
