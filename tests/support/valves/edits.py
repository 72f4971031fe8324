"""Random edits of a running design, each with the test's own verdict on whether it can be bumpless.

An edit takes the design, one of its loops and the chance. It gives a new design or a new loop, and raises
IndexError if that loop has nothing to edit in its way.
"""

from dataclasses import dataclass, replace

from fbconfig.project.model import Block
from tests.support.plants import library
from tests.support.random_edits import Part
from tests.support.rig import EJA_PID, scale
from tests.support.valves.designs import GAINS, OPTIONS, PERIODS, Design, Sketch, kind_of, share_of

UNITS = (
    {"kPa": (1, 0), "bar": (0.01, 0), "mbar": (10, 0)},
    {"m": (1, 0), "cm": (100, 0), "mm": (1000, 0)},
    {"m³/h": (1, 0), "L/h": (1000, 0), "L/min": (1000 / 60, 0)},
    {"°C": (1, 0), "°F": (1.8, 32), "K": (1, 273.15)},
)
"""The factor and the offset from the first unit of each kind."""


def convert(value, unit, to_unit):
    if unit == to_unit:
        return value
    kind = next(kind for kind in UNITS if unit in kind)
    (factor, offset), (to_factor, to_offset) = kind[unit], kind[to_unit]
    return round((value - offset) / factor * to_factor + to_offset, 5)


def _role(loop, chance, *kinds):
    return chance.choice([role for role in loop.parts if not kinds or kind_of(role) in kinds])


def _other(chance, choices, present):
    return chance.choice([choice for choice in choices if choice != present])


def _in_another_unit(span, chance):
    """Return the same span in another unit, and the function that converts a value."""
    unit = span["UNITS_INDEX"]
    new = _other(chance, [other for kind in UNITS if unit in kind for other in kind], unit)

    def converted(value):
        return convert(value, unit, new)

    ends = {end: converted(span[end]) for end in ("EU_0", "EU_100")}
    return span | ends | {"UNITS_INDEX": new}, converted


def _stretched(span, factor):
    return span | {"EU_100": share_of(span, factor)}


def _with_limits(loop, role, name, converted):
    limits = (f"{name}_HI_LIM", f"{name}_LO_LIM")
    return loop.set(role, **{limit: converted(loop.get(role, limit)) for limit in limits})


def _remeasured(loop, role, span, converted=float):
    """Give a measurement another scale, in every block that has it."""
    controller = role.replace("AI", "PID")
    loop = loop.set(role, OUT_SCALE=span)
    if loop.get(role, "L_TYPE") == "Direct":
        loop = loop.set(role, XD_SCALE=span)
    loop = loop.set(controller, PV_SCALE=span, SP={"VALUE": converted(loop.get(controller, "SP")["VALUE"])})
    loop = _with_limits(loop, controller, "SP", converted)
    if role == "AI" and "PID2" in loop.parts:
        loop = _with_limits(loop.set("PID2", OUT_SCALE=span), "PID2", "OUT", converted)
    return loop


def _toggled(loop, role, name, option):
    options = loop.get(role, name)
    return loop.set(role, **{name: [o for o in options if o != option] + [option] * (option not in options)})


def _indirect(loop, chance):
    inputs = [role for role in loop.parts if kind_of(role) == "AI"]
    return chance.choice([role for role in inputs if loop.get(role, "L_TYPE") != "Direct"])


def _free_places(design, kind, devices):
    taken = {part.place for part in design.parts}
    slots = (
        (tag, b.slot) for tag in devices for b in library().get(design.type_of(tag)).blocks if b.kind == kind
    )
    return [place for place in slots if place not in taken]


def decimals(design, loop, chance):
    role = _role(loop, chance, "AI", "PID", "AO")
    names = [name for name in loop.parts[role].parameters if name.endswith("_SCALE")]
    if kind_of(role) == "AI" and loop.get(role, "L_TYPE") == "Direct":
        chosen = names
    else:
        chosen = [chance.choice(names)]
    digits = _other(chance, range(4), loop.get(role, chosen[0])["DECIMAL"])
    return loop.set(role, **{name: loop.get(role, name) | {"DECIMAL": digits} for name in chosen})


def unit(design, loop, chance):
    role = _role(loop, chance, "AI")
    return _remeasured(loop, role, *_in_another_unit(loop.get(role, "OUT_SCALE"), chance))


def field_unit(design, loop, chance):
    role = _indirect(loop, chance)
    return loop.set(role, XD_SCALE=_in_another_unit(loop.get(role, "XD_SCALE"), chance)[0])


def span(design, loop, chance):
    """A wider range, in which each physical value keeps its number."""
    role, factor = _role(loop, chance, "AI"), 1.2
    power = 2 if "root" in loop.get(role, "L_TYPE") else 1
    wider = _stretched(loop.get(role, "OUT_SCALE"), factor)
    loop = loop.set(role, XD_SCALE=_stretched(loop.get(role, "XD_SCALE"), factor**power))
    return _remeasured(loop, role, wider)


def signal_scale(design, loop, chance):
    """The controller speaks to its valve in other numbers."""
    old = loop.get(_role(loop, chance, "AO"), "PV_SCALE")
    new = _other(chance, (scale(100, "%"), scale(20, "mA", 4), scale(90, "deg")), old | {"DECIMAL": 2})

    def converted(value):
        return round(share_of(new, (value - old["EU_0"]) / (old["EU_100"] - old["EU_0"])), 5)

    loop = loop.set("AO", PV_SCALE=new, FSTATE_VAL=converted(loop.get("AO", "FSTATE_VAL")))
    loop = _with_limits(loop.set("PID", OUT_SCALE=new), "PID", "OUT", converted)
    return _with_limits(loop, "AO", "SP", converted)


def travel_unit(design, loop, chance):
    travel = loop.get(_role(loop, chance, "AO"), "XD_SCALE")
    return loop.set("AO", XD_SCALE=_in_another_unit(travel, chance)[0])


def travel_span(design, loop, chance):
    return loop.set("AO", XD_SCALE=_stretched(loop.get(_role(loop, chance, "AO"), "XD_SCALE"), 1.1))


def wide_limit(design, loop, chance):
    role = _role(loop, chance, "PID", "AO")
    name, within = chance.choice((("SP", "PV_SCALE"), ("OUT", "OUT_SCALE"))[: 1 + (role != "AO")])
    end, share = chance.choice((("HI", chance.uniform(0.93, 0.99)), ("LO", chance.uniform(0.005, 0.02))))
    return loop.set(role, **{f"{name}_{end}_LIM": round(share_of(loop.get(role, within), share), 3)})


def tuning(design, loop, chance):
    role = _role(loop, chance, "PID")
    return loop.set(role, GAIN=_other(chance, GAINS, loop.get(role, "GAIN")))


def damping(design, loop, chance):
    return loop.set(_role(loop, chance, "AI", "PID", "DI"), PV_FTIME=chance.randint(1, 9) / 10)


def option(design, loop, chance):
    role = _role(loop, chance, "PID", "AO", "DO")
    name = chance.choice([name for kind, name in OPTIONS if kind == kind_of(role)])
    return _toggled(loop, role, name, chance.choice(OPTIONS[kind_of(role), name]))


def description(design, loop, chance):
    return loop.set(_role(loop, chance), TAG_DESC=f"Text {chance.randrange(1000)}")


def tag(design, loop, chance):
    role = _role(loop, chance)
    return loop.changed(role, tag=f"{role}-{loop.name}{chance.randrange(1000)}")


def moved_controller(design, loop, chance):
    places = _free_places(design, "PID", [device.tag for device in design.devices])
    return loop.changed(_role(loop, chance, "PID"), place=chance.choice(places))


def moved_input(design, loop, chance):
    role = _role(loop, chance, "AI")
    return loop.changed(role, place=chance.choice(_free_places(design, "AI", loop.parts[role].place[:1])))


def period(design, loop, chance):
    return replace(loop, period=_other(chance, PERIODS, loop.period))


def indicator(design, loop, chance):
    """Add a loop without a valve in one of the transmitters, or take it away again."""
    if "I" in design.loops:
        return design.without("I")
    place = chance.choice(_free_places(design, "AI", loop.parts[_role(loop, chance, "AI")].place[:1]))
    field = scale(20000, "kPa")
    part = Part(place, "AI-I", {"CHANNEL": 2, "L_TYPE": "Direct", "XD_SCALE": field, "OUT_SCALE": field})
    return Sketch("I", "indicator", chance.choice(PERIODS), {"AI": part})


def _with_transducer(design, tag, **values):
    def changed(device):
        block = device.blocks.get("TB1", Block())
        return replace(device, blocks={"TB1": replace(block, parameters={**block.parameters, **values})})

    return replace(design, devices=tuple(changed(d) if d.tag == tag else d for d in design.devices))


def transducer_text(design, loop, chance):
    device = loop.parts[_role(loop, chance, "AI", "AO", "DI", "DO")].place[0]
    return _with_transducer(design, device, TAG_DESC=f"Text {chance.randrange(1000)}")


def transducer_display(design, loop, chance):
    """The transducer must be out of service for it, and measures the same afterwards."""
    devices = [part.place[0] for role, part in loop.parts.items() if kind_of(role) == "AI"]
    device = chance.choice([tag for tag in devices if design.type_of(tag) == EJA_PID])
    return _with_transducer(design, device, DISPLAY_CYCLE=chance.randint(2, 9))


def reversed_action(design, loop, chance):
    role = _role(loop, chance, "PID", "AO", "DO", "DI")
    reversals = {"PID": ("CONTROL_OPTS", "Direct acting"), "AO": ("IO_OPTS", "Increase to close")}
    return _toggled(loop, role, *reversals.get(kind_of(role), ("IO_OPTS", "Invert")))


def cutting_limit(design, loop, chance):
    role = _role(loop, chance, "PID", "AO")
    name, within = chance.choice((("SP", "PV_SCALE"), ("OUT", "OUT_SCALE"))[: 1 + (role != "AO")])
    end, share = chance.choice((("HI", 0.03), ("LO", 0.9)))
    limit = round(share_of(loop.get(role, within), share), 3)
    if name == "SP" and role != "AO":
        loop = loop.set(role, SP={"VALUE": limit})
    return loop.set(role, **{f"{name}_{end}_LIM": limit})


def field_span(design, loop, chance):
    role = _indirect(loop, chance)
    return loop.set(role, XD_SCALE=_stretched(loop.get(role, "XD_SCALE"), chance.choice((0.6, 1.5))))


def out_span(design, loop, chance):
    role = _indirect(loop, chance)
    return _remeasured(loop, role, _stretched(loop.get(role, "OUT_SCALE"), 1.5))


def relabelled(design, loop, chance):
    """Another unit beside the same numbers."""
    role = _role(loop, chance, "AI")
    old = loop.get(role, "OUT_SCALE")
    return _remeasured(loop, role, old | {"UNITS_INDEX": _in_another_unit(old, chance)[0]["UNITS_INDEX"]})


def unit_of_one_block(design, loop, chance):
    role = _role(loop, chance, "AI", "PID")
    measurement = role.replace("PID", "AI")
    whole = _remeasured(loop, measurement, *_in_another_unit(loop.get(measurement, "OUT_SCALE"), chance))
    return loop.changed(role, parameters=whole.parts[role].parameters)


def linearization(design, loop, chance):
    role = _role(loop, chance, "AI")
    return loop.set(role, L_TYPE="Indirect" if "root" in loop.get(role, "L_TYPE") else "Indirect square root")


def channel(design, loop, chance):
    role = _role(loop, chance, "AI", "AO", "DI", "DO")
    return loop.set(role, CHANNEL=2 if kind_of(role) == "AI" else 3)


def removed_loop(design, loop, chance):
    return design.without(loop.name)


BUMPLESS = (
    *(decimals, decimals, unit, unit, unit, field_unit, span, span, signal_scale, travel_unit, travel_span),
    *(wide_limit, tuning, damping, option, option, description, tag, moved_controller, moved_controller),
    *(moved_input, period, indicator, transducer_text, transducer_display),
)
UPSETTING = (
    *(reversed_action, reversed_action, cutting_limit, cutting_limit, field_span, out_span, relabelled),
    *(unit_of_one_block, linearization, channel, removed_loop),
)

STRUCTURAL = {"tag", "moved_controller", "moved_input", "period", "indicator", "removed_loop"}
"""Only a download can make them."""
SAFE_IN_PARTS = {
    *("decimals", "field_unit", "span", "travel_unit", "travel_span", "wide_limit", "tuning", "damping"),
    *("option", "description", "transducer_text", "transducer_display"),
}
"""They are bumpless whichever of their blocks get them."""


@dataclass(frozen=True)
class Edit:
    design: Design
    """As it is afterwards."""
    names: tuple[str, ...] = ()
    upsets: frozenset[str] = frozenset()
    """The loops in which it may be refused."""


def random_edit(design, loops, chance, upsetting=0.25):
    """Make one to three edits in the named loops. Only the last may be of the upsetting kind."""
    edit, count = Edit(design), chance.choice((1, 1, 1, 2, 3))
    while len(edit.names) < count:
        upsets = len(edit.names) == count - 1 and chance.random() < upsetting
        function, name = chance.choice(UPSETTING if upsets else BUMPLESS), chance.choice(loops)
        try:
            made = function(edit.design, edit.design.loops[name], chance)
        except IndexError:
            continue
        made = edit.design.with_loop(made) if isinstance(made, Sketch) else made
        edit = Edit(made, (*edit.names, function.__name__), frozenset([name] * upsets))
    return edit
