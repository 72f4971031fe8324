"""A Change is anything that writes to a device: its plan, and the work that `execute` does for it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, TypeAlias, TypeVar

from fbconfig.library.values.plain import Plain
from fbconfig.online.change import journal
from fbconfig.online.change.describe import effects_of, writes_of
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.effects import ONLY_WAY_ON, WAYS_ON, Consent, Effect, WouldMoveError
from fbconfig.online.change.guest import require_ours
from fbconfig.online.change.impact import Impact
from fbconfig.online.change.picture import Picture, Rewiring
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.project import edits
from fbconfig.project.model import Project, Segment, WorkRecord

if TYPE_CHECKING:
    from fbconfig.online.change.executor import Run

SegmentEdit: TypeAlias = Callable[[Segment], Segment]


@dataclass
class Result:
    text: str = ""
    passed: bool = True
    rows: Sequence[Mapping[str, Plain]] = ()
    """What was measured, as a table."""
    record: WorkRecord | None = None
    edit: SegmentEdit | None = None
    """Makes the project agree with the device, so that the next download does not undo the work."""
    project_edit: Callable[[Project, str], Project] | None = None
    """For what an `edit` and one `record` cannot say. It is given the project and the segment's name."""
    notices: list[str] = field(default_factory=list)
    saved: bool = False
    """The project has its edit and its record."""
    unsaved: str = ""
    """Why the project does not have them, where it should."""

    @property
    def has_keepsake(self) -> bool:
        """Tell whether there is anything for the project."""
        return bool(self.record or self.edit or self.project_edit)

    def kept_in(self, project: Project, segment: str) -> Project:
        if self.project_edit and segment:
            project = self.project_edit(project, segment)
        if self.edit and segment:
            before = edits.find_segment(project, segment)
            project = (
                project if (after := self.edit(before)) is before else edits.with_segment(project, after)
            )
        return edits.add_record(project, self.record) if self.record else project


R = TypeVar("R", bound=Result, covariant=True)


@dataclass
class Change(Generic[R]):
    """Making one reads what is needed to judge it, and writes nothing."""

    session: Session
    title: str
    work: "Callable[[Run], R]"
    """Makes the writes. It leaves the modes of the blocks in `edits` to the executor."""
    edits: Sequence[BlockEdit] = ()
    steps: Sequence[str] = ()
    """What will happen, in sentences."""
    writes: Mapping[str, Sequence[Words]] = field(default_factory=dict)
    """By device, what is written, where that is known in advance."""
    warnings: Sequence[str] = ()
    devices: Sequence[LiveDevice] = ()
    """Those that it writes to beside the blocks in `edits`. Each must still be the same after the yes."""
    rewiring: Rewiring | None = None
    left_over: Mapping[LiveBlock, journal.Entry] = field(default_factory=dict)
    """What cut changes have left on this bus, if this change is to finish or undo any of it."""
    resumed: Collection[LiveBlock] = ()
    """Of those, the blocks that it puts back."""
    holds_first: bool = True
    """If not, the work calls `Run.hold` when it has made its preparations."""
    is_operators: bool = False
    """It writes only what an operator would, so it may run beside another change."""
    with_stops: "Callable[[Collection[LiveBlock]], Change[R]] | None" = None
    """Plans what is left of it with these blocks stopped too, after a refusal for their modes."""
    alters: str = ""
    """What it changes besides block parameters. That is refused on a segment that another host runs."""

    def __post_init__(self) -> None:
        self._require_ours()
        self.impact = self.assess(afresh=False)
        self.warnings = list(dict.fromkeys([*self.warnings, *self.impact.warnings]))
        self._effects: dict[Consent, list[Effect]] = {}

    def _require_ours(self) -> None:
        is_reset = any(edit.leaves and edit.upset is Upset.END for edit in self.edits)
        require_ours(self.session, self.title, self.alters or "all that a device was given" * is_reset)

    def assess(self, afresh: bool) -> Impact:
        return Impact(Picture(self.session, self.edits, self.rewiring, self.left_over, afresh), self.resumed)

    @property
    def is_idle(self) -> bool:
        """Tell whether its planner has found nothing to do, so that there is nothing to ask."""
        return self.is_operators and not (self.edits or self.steps or self.writes)

    @property
    def risks(self) -> list[str]:
        """Name each valve that may move, with the reason. While there are any, the change needs consent."""
        name_of = self.impact.picture.edit
        return [
            f"{name_of(valve).name} may move, because {reason}."
            for valve, reasons in self.impact.risks.items()
            for reason in reasons
        ]

    def effects(self, consent: Consent = Consent.NONE) -> list[Effect]:
        """Return its effects on the process. The first call for a consent may read from the bus."""
        if consent not in self._effects:
            self._effects[consent] = effects_of(self.impact, consent)
        return self._effects[consent]

    def writes_with(self, consent: Consent) -> Mapping[str, Sequence[Words]]:
        """Return `writes` as they are with this consent: a valve that is left in Man is not released."""
        return writes_of(self.impact, consent, self.writes)

    def require(self, consent: Consent) -> None:
        """Raise WouldMoveError unless the change is bumpless, or the consent covers it."""
        self._require_ours()
        if consent is Consent.NONE and self.risks:
            raise WouldMoveError(self.risks, self.effects(), ONLY_WAY_ON if self.impact.unheld else WAYS_ON)
        if consent is Consent.LEAVE_MANUAL and (unheld := self.impact.unheld):
            causes = [f"{valve.name} cannot be left in Man: {why}." for valve, why in unheld.items()]
            raise WouldMoveError(causes, self.effects(), ONLY_WAY_ON)
