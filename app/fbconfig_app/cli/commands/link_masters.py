"""`fbconfig link-masters`."""

from typing import TYPE_CHECKING, Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.words import address_text
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.output import print_table

if TYPE_CHECKING:
    from fbconfig.online.commissioning.link_masters import LinkMaster

PANEL = options.COMMISSION


def command(
    bus: options.BusOption,
    las: Annotated[
        str | None,
        typer.Option(
            "--las", metavar="DEVICE", help="Make this link master the primary, so that it becomes the LAS."
        ),
    ] = None,
    master: Annotated[
        str | None, typer.Option("--master", metavar="DEVICE", help="Restart this device as a link master.")
    ] = None,
    basic: Annotated[
        str | None, typer.Option("--basic", metavar="DEVICE", help="Restart this device as a basic device.")
    ] = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: options.YesOption = False,
    project: HelpingProjectOption = None,
    segment: options.SegmentOption = None,
    capture: options.CaptureOption = None,
    visitor: options.VisitorOption = False,
    as_json: options.JsonOption = False,
) -> None:
    """List the link masters, or change which devices are link masters.

    A link master can take over as the link active scheduler (LAS). Name a device by its tag, id or address.

    Examples:

        fbconfig link-masters --bus tcp://127.0.0.1:1090
        fbconfig link-masters --las FV-101 --bus tcp://127.0.0.1:1090
    """
    from fbconfig.online.commissioning.by_hand import plan_class, plan_las_transfer
    from fbconfig.online.commissioning.link_masters import read_link_masters
    from fbconfig.online.commissioning.link_setup import StepsDone
    from fbconfig.online.live.live_list import find_node, scan
    from fbconfig.protocol.bus import Capability
    from fbconfig.protocol.link_master import BootClass
    from fbconfig_app.cli.commissioning import finish

    named = [name for name in (las, master, basic) if name is not None]
    if len(named) > 1:
        raise InputError("Give one of --las, --master and --basic at a time.")
    done = StepsDone()
    with open_session(bus, project, segment, capture, visitor=visitor or not named) as session:
        if named:
            session.bus.require(Capability.MANAGEMENT, Capability.WRITE)
            node = find_node(scan(session), named[0])
            wanted = BootClass.BASIC if basic else BootClass.LINK_MASTER
            change = plan_class(session, node, wanted) if las is None else plan_las_transfer(session, node)
            asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves)
            if (result := carry_out(change, asking)) is None:
                dry_run_json(change, asking)
                return
            done = result
        masters = read_link_masters(session)
    if not as_json:
        _print(masters)
    if named or as_json:
        finish(done, as_json, more={"link_masters": [_document(each) for each in masters]})


def _print(masters: list["LinkMaster"]) -> None:
    from fbconfig.online.commissioning.link_masters import settings_words

    rows = [
        (address_text(m.device.address), m.device.tag, m.role, m.schedule_words, settings_words(m.settings))
        for m in masters
    ]
    print_table(["Address", "Tag", "Role", "Schedule", "Settings as the LAS"], rows)


def _document(master: "LinkMaster") -> dict[str, object]:
    from fbconfig.online.commissioning.link_masters import chosen_settings

    return {
        "address": master.device.address,
        "tag": master.device.tag,
        "link_master": master.running,
        "boots_as_link_master": master.boots_as_master,
        "primary": master.primary,
        "schedule_version": master.schedule_version,
        "settings": chosen_settings(master.settings),
    }
