"""On a segment that another host runs, fbconfig is a guest: it writes block parameters, and nothing else."""

from fbconfig.errors import RefusedError
from fbconfig.online.live.session import Session

HOW_TO_TAKE_OVER = (
    "If that host is to run the segment no longer, take it over with `fbconfig take-over`, "
    "or with Online > Take the segment over."
)
AFTER_TAKING_OVER = (
    "The next download replaces the LAS schedule, and clears every link that the project does not have. "
    "Make sure that the other host no longer downloads to this segment, and read the plan first."
)


class RunByAnotherHostError(RefusedError):
    """The change would alter what belongs to the host that runs the segment."""


def other_host(session: Session) -> str:
    """Name the host that the project says runs this segment, or return an empty text."""
    return session.segment.segment.run_by if session.segment else ""


def guest_words(segment: str, host: str) -> str:
    return f"{segment} is run by {host}, so only block parameters are written."


def require_ours(session: Session, title: str, alters: str) -> None:
    """Refuse a change that `alters` anything, where another host runs the segment."""
    if alters and session.segment and (host := other_host(session)):
        raise RunByAnotherHostError(
            f'{guest_words(session.segment.segment.name, host)} "{title}" would change {alters}. '
            f"Do it with that host's own tool. {HOW_TO_TAKE_OVER} Nothing was written."
        )
