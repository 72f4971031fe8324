"""Saves a downloaded schedule in its project, so that running loops keep their starts after the next edit."""

from fbconfig.design.schedule.pins import with_schedule
from fbconfig.errors import InputError
from fbconfig.online.download.model import Outcome, Plan
from fbconfig.online.live.session import Session
from fbconfig.project.lookup import find_segment, with_segment
from fbconfig.project.opened import OpenProject


def keep_schedule(opened: OpenProject, session: Session, plan: Plan, outcome: Outcome) -> list[str]:
    """Gives a notice either way. The devices of `sim:` end with the program, so they need none of it."""
    segment = find_segment(opened.project, plan.segment)
    scheduled = with_schedule(segment, plan.schedule) if plan.schedule else segment
    if scheduled is segment or not outcome.writes or session.bus.url.startswith("sim:"):
        return []
    try:
        opened.save(with_segment(opened.project, scheduled))
    except InputError:
        return [f"The schedule cannot be saved in {opened.store.display}, so an edit may retime its loops."]
    return [f"The schedule is saved in {opened.store.display}, so that running loops keep their times."]
