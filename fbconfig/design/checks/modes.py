"""Target and permitted modes."""

from collections.abc import Iterator

from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.compiler.implied import ALWAYS_PERMITTED
from fbconfig.design.findings import Finding, error, warning
from fbconfig.project.model import Port
from fbconfig.protocol.datatypes import Mode, as_int
from fbconfig.protocol.records import mode_text


def mode_findings(context: Context) -> Iterator[Finding]:
    busy = {id(block.block.device) for block in context.running}
    for block in context.configured:
        if not block.has("MODE_BLK"):
            continue
        if block.sets("MODE_BLK"):
            yield from _permitted(block)
        if block.in_loop:
            yield from _cascade(context, block)
        if block.target == Mode.OOS and block.sets("MODE_BLK") and id(block.block.device) in busy:
            yield from _out_of_service(block)


def _names(modes: Mode) -> str:
    return " and ".join(mode_text(mode) for mode in modes)


def _permitted(block: CheckedBlock) -> Iterator[Finding]:
    given = {name: as_int(bits) for name, bits in block.set_members("MODE_BLK").items()}
    has, where = block.block.type.modes, block.at("MODE_BLK")
    asked = given.get("TARGET", 0) | given.get("NORMAL", 0) | given.get("PERMITTED", 0)
    if given.get("TARGET") == 0:
        message = f"{block.name} has an empty target mode. Choose one, or leave it to the wiring."
        yield error("mode-unsupported", where, message, block.clearing_fix("MODE_BLK.TARGET"))
    elif foreign := Mode(asked) & ~has:
        # No file says which modes a vendor's own block has.
        is_guess = block.kind in ("TB", "FB") and not block.block.device_type.bundled
        message = f"{block.name} cannot be put in {_names(foreign)}. Its target modes are {_names(has)}."
        yield (warning if is_guess else error)("mode-unsupported", where, message)
    elif "PERMITTED" in given:
        missing = block.written_target & ~(Mode(given["PERMITTED"]) | ALWAYS_PERMITTED)
        if missing:
            permitted = {"PERMITTED": int(given["PERMITTED"] | missing)}
            yield error(
                "mode-not-permitted",
                where,
                f"{block.name} should run in {mode_text(block.target)}, but MODE_BLK.PERMITTED lacks "
                f"{_names(missing)}. Permit it.",
                block.setting_fix(f"Permit {_names(missing)}", MODE_BLK=permitted),
            )


def _cascade(context: Context, block: CheckedBlock) -> Iterator[Finding]:
    port = next((name for name in ("CAS_IN", "CAS_IN_D") if block.has(name)), None)
    if port is None:
        return
    master = block.source(port)
    if block.target == Mode.Cas and not block.is_fed(port):
        message = f"{block.name} cannot reach its target mode Cas: {port} is not wired."
        yield error("input-unwired", block.at(port), f"{message} Wire it, or choose Auto.")
    elif master and block.target in (Mode.Auto, Mode.Man) and block.sets("MODE_BLK"):
        listens = context.resolved.port(Port(master.block, "BKCAL_IN"))
        effect = "stay in IMan" if listens else "have no effect on it"
        yield warning(
            "cascade-open",
            block.at("MODE_BLK"),
            f"{block.name} has the target mode {mode_text(block.target)}, so {master.block} would {effect}. "
            "Choose Cas.",
            block.clearing_fix("MODE_BLK.TARGET"),
        )


def _out_of_service(block: CheckedBlock) -> Iterator[Finding]:
    device = block.block.device.tag
    effects = {"RB": f"no block of {device} would run", "TB": "its channels would be bad"}
    if block.in_loop or block.kind in effects:
        yield warning(
            "target-oos",
            block.at("MODE_BLK"),
            f"{block.name} has the target mode OOS, so {effects.get(block.kind, 'its loop would not run')}. "
            "Leave the target to the wiring.",
            block.clearing_fix("MODE_BLK.TARGET"),
        )
