"""The builtins that show texts, ask, and wait."""

import logging
import math
from collections.abc import Callable

from fbconfig.library.description import depends_on
from fbconfig.library.menus import PARAM, Menu, Place, When
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import Number
from fbconfig.library.methods.builtins import Code
from fbconfig.library.methods.memory import Address, Operand, text
from fbconfig.library.methods.names import Target
from fbconfig.library.methods.survey import menu_values
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import to_text
from fbconfig.online.methods.dialogue import TICK_SECONDS, Entry, Question, Selection, Sort
from fbconfig.online.methods.failures import BuiltinError
from fbconfig.online.methods.prompts import Prompt, own_variable, unit_of
from fbconfig.online.methods.run import Builtin, Ids, Run
from fbconfig.protocol.datatypes import Value, as_int

_log = logging.getLogger(__name__)

_MOST_OPTIONS = 100
_REFRESH_SECONDS = 1.0


def _display(run: Run, prompt: Prompt) -> str:
    run.show(words := prompt.expanded(run.cache))
    return words


def _live(run: Run, prompt: Prompt) -> tuple[str, Callable[[], None]]:
    """Show a prompt with fresh values. Return its text, and a function that does so again."""

    def refresh() -> None:
        for target in prompt.targets():
            try:
                run.cache.refresh(target)
            except BuiltinError as error:
                _log.info("%s is shown as it last was: %s", target.place, error)
        words = prompt.expanded(run.cache)
        if run.live_prompt != prompt.text:
            run.show(words)
        elif words != run.shown[-1]:
            run.show(words, Sort.LIVE)
        run.live_prompt = prompt.text

    refresh()
    return run.shown[-1], refresh


def _display_message(run: Run, prompt: Prompt) -> None:
    _display(run, prompt)


def _acknowledge(run: Run, prompt: Prompt) -> None:
    run.ask(Question(text=_display(run, prompt)))


def _display_dynamics(run: Run, prompt: Prompt) -> None:
    words, refresh = _live(run, prompt)
    run.ask(Question(text=words), refresh)


def _delay(run: Run, seconds: Number, prompt: Prompt) -> None:
    _, refresh = _live(run, prompt)
    now = shown = run.device.now()
    end = now + (seconds if math.isfinite(seconds) else 0)
    while end - now > TICK_SECONDS / 100:
        run.sleep(min(TICK_SECONDS, end - now))
        now = run.device.now()
        if now - shown >= _REFRESH_SECONDS or now >= end:
            refresh()
            now = shown = run.device.now()


def _options(listing: Operand) -> tuple[str, ...]:
    """An empty option keeps its number, so that the others keep theirs."""
    options = [option.strip() for option in text(listing).split(";")[:_MOST_OPTIONS]]
    while len(options) > 1 and not options[-1]:
        options.pop()
    return tuple(option or f"Option {number}" for number, option in enumerate(options, 1))


def _select(run: Run, prompt: Prompt, options: Operand, choice: Address) -> None:
    question = Selection(text=_display(run, prompt), options=_options(options))
    choice.set(as_int(run.ask(question)))


def _edit_local(run: Run, prompt: Prompt, name: Operand) -> None:
    found = own_variable(prompt.variables, text(name).strip())
    if found is None:
        run.lose(f"The method asks for its variable {text(name)[:80]}, which it does not have.")
        raise BuiltinError(Code.VAR_NOT_FOUND)
    address, parameter, value = found
    entry = Entry(text=_display(run, prompt), parameter=parameter, value=value)
    answer = run.ask(entry)
    address.set(answer) if isinstance(answer, int | float) else address.set_text(str(answer))


def _as_it_stands(run: Run, target: Target) -> Parameter:
    """Return a value's description with the limits and choices that hold for the cache's values."""
    values: dict[str, Value] = {}
    for name in depends_on(target.part) - {"MODE_BLK"}:
        if other := names.target_at(target.block, Place(PARAM, (name,))):
            values[name] = run.cache.get(other)
    return target.part.given(values)


def _edit(run: Run, words: str, target: Target) -> None:
    held = run.cache.get(target)
    before = run.act(target, When.PRE_EDIT, held)
    entry = Entry(
        text=words,
        parameter=_as_it_stands(run, target),
        value=held if before is None else before,
        unit=unit_of(target, run.cache),
    )
    run.cache.put(target, answer := run.ask(entry))
    if (after := run.act(target, When.POST_EDIT, answer)) is not answer and after is not None:
        run.cache.put(target, after)


def _edit_device_value(run: Run, prompt: Prompt, ids: Ids) -> None:
    words = _display(run, prompt)
    try:
        _edit(run, words, run.target(ids))
    except BuiltinError as error:
        run.lose(f"The value cannot be edited. {error}")
        raise


def _menu_display(run: Run, menu_id: Number, listing: Operand, choice: Address) -> None:
    """Show a menu's values as lines. After the method's own options comes one to change each value."""
    if not isinstance(menu := run.item(menu_id), Menu):
        raise BuiltinError(Code.BAD_ITEM_TYPE)
    targets, own = menu_values(run.block, menu)[:_MOST_OPTIONS], _options(listing)
    editable = [target for target in targets if target.part.writable]
    options = (*own, *(f"Change {_label(target)}" for target in editable))
    while True:
        run.show(words := "\n".join([menu.title, *(_line(run, target) for target in targets)]))
        chosen = as_int(run.ask(Selection(text=words, options=options)))
        if chosen <= len(own):
            choice.set(chosen)
            return
        run.show(words := f"{_label(target := editable[chosen - len(own) - 1])}:")
        _edit(run, words, target)


def _label(target: Target) -> str:
    label = target.part.label or str(target.place)
    return f"{label} {target.step}" if isinstance(target.step, int) else label


def _line(run: Run, target: Target) -> str:
    try:
        shown = f"{to_text(target.part, run.cache.get(target))} {unit_of(target, run.cache)}"
    except BuiltinError as error:
        shown = str(error)
    return f"{_label(target)}: {shown.strip()}"


BUILTINS: dict[str, Builtin] = {
    "display_message": _display_message,
    "display_dynamics": _display_dynamics,
    "get_acknowledgement": _acknowledge,
    "delayfor": _delay,
    "select_from_menu": _select,
    "edit_local_value": _edit_local,
    "edit_device_value": _edit_device_value,
    "MenuDisplay": _menu_display,
}
