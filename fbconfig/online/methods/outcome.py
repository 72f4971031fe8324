"""Runs a method from its check to its end, and says how it went."""

from collections.abc import Sequence
from dataclasses import dataclass

from fbconfig.errors import RefusedError
from fbconfig.library.menus import PARAM, Method
from fbconfig.library.methods import why_not_runnable
from fbconfig.library.methods.names import Target
from fbconfig.library.model import BlockType
from fbconfig.library.values.values import to_text
from fbconfig.online.methods.builtins import BUILTINS
from fbconfig.online.methods.device import Device
from fbconfig.online.methods.dialogue import Dialogue
from fbconfig.online.methods.run import Run
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Value


@dataclass(frozen=True)
class Outcome:
    reason: str
    """Why the method was aborted. It is empty if the method finished."""
    shown: Sequence[str]
    problems: Sequence[str]
    """The writes that were refused or lost, whether or not the method took notice."""
    saved: Sequence[tuple[Target, Value]] = ()
    """The changed values that the method leaves for the user to send."""

    @property
    def word(self) -> str:
        return "aborted" if self.reason else "finished"

    @property
    def passed(self) -> bool:
        return not self.reason and not self.problems

    @property
    def text(self) -> str:
        sentences = [f"The method was aborted. {self.reason}" if self.reason else "The method finished."]
        if problems := [problem for problem in self.problems if problem != self.reason]:
            sentences += ["Not all that it tried was done:", *problems]
        if self.saved:
            values = (f"{target.place} = {to_text(target.part, value)}" for target, value in self.saved)
            sentences.append(f"It leaves these values for you to write: {', '.join(values)}.")
        return " ".join(sentences)


def run_method(
    block: BlockType, method: Method, device: Device, dialogue: Dialogue, progress: Progress
) -> Outcome:
    """Check a method and run it. On a bus, use `plan_method`, which looks after the process."""
    if refusal := why_not_runnable(block, method, device.blocks):
        raise RefusedError(refusal)
    run = Run(block, device, BUILTINS, dialogue, progress)
    reason = run.to_the_end(lambda: run.execute(block, method))
    saved = run.cache.unsent if run.on_exit == "save" and not reason else []
    return Outcome(reason, list(run.shown), run.problems, [s for s in saved if s[0].place.area == PARAM])
