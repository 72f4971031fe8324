"""Ready-made loops: which blocks they take, and how those are wired."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.project import edits
from fbconfig.project.edits.free_blocks import (
    Spare,
    claim,
    host_spares,
    propose_loop_name,
    propose_tag,
    spares,
)
from fbconfig.project.edits.wiring import connect
from fbconfig.project.model import Loop, Port, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve


@dataclass(frozen=True)
class Part:
    """A place in a template that one block fills."""

    key: str
    label: str
    kind: str
    beside: str = ""
    """The part whose device it should share, which saves a publication."""
    named_after: str = ""
    """The part whose device lends it its letter and number."""
    settings: Mapping[str, Plain] = field(default_factory=dict)
    """What makes the block do this job. Settings that the block already has stay."""
    optional: bool = False


@dataclass(frozen=True)
class Template:
    name: str
    description: str
    parts: tuple[Part, ...]
    wires: tuple[str, ...] = ()
    """Forward wires, as `part.OUTPUT part.INPUT`."""
    remaining: str = "Set each AI's channel, linearization and scales, and each PID's scales and tuning."


@dataclass(frozen=True)
class Choice:
    spare: Spare
    tag: str


_MEASUREMENT = Part("pv", "Measurement", "AI")
_CONTROLLER = Part("pid", "Controller", "PID", beside="valve", named_after="pv")
_VALVE = Part("valve", "Valve", "AO")
_SINGLE_WIRES = ("pv.OUT pid.IN", "pid.OUT valve.CAS_IN")
_BALANCE_SECONDS = 10.0
_HALF_EACH: dict[str, Plain] = {
    "IN_ARRAY": [0.0, 50.0, 50.0, 100.0],
    "OUT_ARRAY": [0.0, 100.0, 0.0, 100.0],
    "LOCKVAL": "Lock",
    "BAL_TIME": _BALANCE_SECONDS,
}
_COMPENSATION: dict[str, Plain] = {
    "ARITH_TYPE": "Flow compensation, linear",
    "GAIN": 1.0,
    "GAIN_IN_1": 1.0,
    "GAIN_IN_2": 1.0,
}

TEMPLATES = {
    "indication": Template(
        "Indication",
        "One measurement, with its alarms.",
        (_MEASUREMENT,),
        remaining="Set the AI's channel, linearization and scales.",
    ),
    "single-loop": Template(
        "Single loop",
        "A controller holds a measurement at the operator's setpoint.",
        (_MEASUREMENT, _CONTROLLER, _VALVE),
        _SINGLE_WIRES,
    ),
    "external-setpoint": Template(
        "External setpoint",
        "A single loop that takes its setpoint from a second measurement.",
        (_MEASUREMENT, Part("sp", "Setpoint", "AI"), _CONTROLLER, _VALVE),
        ("sp.OUT pid.CAS_IN", *_SINGLE_WIRES),
    ),
    "cascade": Template(
        "Cascade",
        "An outer controller gives the setpoint of an inner one, which moves the valve.",
        (
            Part("outer_pv", "Outer measurement", "AI"),
            Part("outer", "Outer controller", "PID", beside="outer_pv", named_after="outer_pv"),
            Part("pv", "Inner measurement", "AI"),
            Part("pid", "Inner controller", "PID", beside="valve", named_after="pv"),
            _VALVE,
        ),
        ("outer_pv.OUT outer.IN", "outer.OUT pid.CAS_IN", *_SINGLE_WIRES),
    ),
    "split-range": Template(
        "Split range",
        "One controller opens two valves, one after the other.",
        (
            _MEASUREMENT,
            Part("pid", "Controller", "PID", beside="split", named_after="pv"),
            Part("split", "Splitter", "OS", "valve", "pv", _HALF_EACH),
            Part("valve", "First valve", "AO"),
            Part("second", "Second valve", "AO"),
        ),
        ("pv.OUT pid.IN", "pid.OUT split.CAS_IN", "split.OUT_1 valve.CAS_IN", "split.OUT_2 second.CAS_IN"),
        "Set the channels, the AI's linearization and scales, and the PID's scales and tuning. The OS gives "
        "each valve half of the range: IN_ARRAY and OUT_ARRAY change that.",
    ),
    "override": Template(
        "Override",
        "Two controllers share a valve. The one that asks for less has it.",
        (
            _MEASUREMENT,
            _CONTROLLER,
            Part("limit_pv", "Limited measurement", "AI"),
            Part("limit", "Limiting controller", "PID", beside="valve", named_after="limit_pv"),
            Part("select", "Selector", "CS", "valve", "pv", {"SEL_TYPE": "Low"}),
            _VALVE,
        ),
        (
            "pv.OUT pid.IN",
            "limit_pv.OUT limit.IN",
            "pid.OUT select.SEL_1",
            "limit.OUT select.SEL_2",
            "select.OUT valve.CAS_IN",
        ),
        "Set the channels, each AI's linearization and scales, and each PID's scales and tuning. The "
        "limiting controller's SP is the limit. If the limit must open the valve, set SEL_TYPE to High.",
    ),
    "ratio": Template(
        "Ratio",
        "A controller holds one flow at a set ratio to another, the wild flow.",
        (
            Part("pv", "Controlled flow", "AI"),
            Part("wild", "Wild flow", "AI"),
            Part("ratio", "Ratio station", "RA", "valve", "pv", {"GAIN": 1.0, "BAL_TIME": _BALANCE_SECONDS}),
            _CONTROLLER,
            _VALVE,
        ),
        ("wild.OUT ratio.IN_1", "pv.OUT ratio.IN", "ratio.OUT pid.CAS_IN", *_SINGLE_WIRES),
        "Set the channels, each AI's linearization and scales, and the PID's scales and tuning. The RA's SP "
        "is the ratio, and its OUT_SCALE and output limits are those of the controlled flow.",
    ),
    "on-off-valve": Template(
        "On-off valve",
        "The operator opens and shuts a valve, and a limit switch reports that it is open.",
        (Part("valve", "Valve", "DO"), Part("switch", "Limit switch", "DI", beside="valve")),
        remaining="Set both channels, and the DO's fault state. Its SP_D opens and shuts the valve.",
    ),
    "multiplexer": Template(
        "Temperature multiplexer",
        "One block reads up to eight temperatures, each with its own status.",
        (Part("points", "Temperatures", "MAI"),),
        remaining="Set the MAI's channel. It does not scale: the transducer block sets sensors and units.",
    ),
    "voted-inputs": Template(
        "Voted inputs",
        "The middle one of three measurements counts, so one may fail. It can drive a controller.",
        (
            *(Part(key, f"Measurement {key.upper()}", "AI") for key in "abc"),
            Part("vote", "Selector", "IS", "valve", "a", {"SELECT_TYPE": "Middle", "MIN_GOOD": 2}),
            Part("pid", "Controller", "PID", beside="valve", named_after="a", optional=True),
            Part("valve", "Valve", "AO", optional=True),
        ),
        ("a.OUT vote.IN_1", "b.OUT vote.IN_2", "c.OUT vote.IN_3", "vote.OUT pid.IN", "pid.OUT valve.CAS_IN"),
    ),
    "compensated-flow": Template(
        "Compensated and totalized flow",
        "A gas flow is corrected for pressure and temperature, and then added up.",
        (
            Part("flow", "Flow", "AI"),
            Part("pressure", "Pressure", "AI"),
            Part("temperature", "Temperature", "AI"),
            Part("correction", "Compensation", "AR", "flow", "flow", _COMPENSATION),
            Part("total", "Totalizer", "IT", "correction", "flow", {"INTEG_TYPE": "Reset on demand"}),
        ),
        (
            "flow.OUT correction.IN",
            "pressure.OUT correction.IN_1",
            "temperature.OUT correction.IN_2",
            "correction.OUT total.IN_1",
        ),
        "Set each AI's channel and scales. In the AR, BIAS_IN_1 and BIAS_IN_2 must make pressure and "
        "temperature absolute, GAIN_IN_1 and GAIN_IN_2 divide them by the reference conditions, and "
        "COMP_HI_LIM and COMP_LO_LIM bound the factor. Set the IT's TIME_UNIT1 to that of the flow.",
    ),
}

_IN_THE_HOST = "Give the report's list of host points to whoever configures the host."
TEMPLATES |= {
    "host-pid": Template(
        "PID in the DCS",
        "A controller in a host reads the measurement, and moves the valve.",
        (_MEASUREMENT, Part("pid", "Controller", "host PID", named_after="pv"), _VALVE),
        _SINGLE_WIRES,
        f"Set the AI's channel, linearization and scales, and the valve's fault state. {_IN_THE_HOST}",
    ),
    "host-setpoint": Template(
        "Setpoint from the DCS",
        "A single loop in the field follows a setpoint that a host publishes, in Cas.",
        (_MEASUREMENT, Part("sp", "Setpoint", "host setpoint", named_after="pv"), _CONTROLLER, _VALVE),
        ("sp.OUT pid.CAS_IN", *_SINGLE_WIRES),
        f"{Template.remaining} {_IN_THE_HOST}",
    ),
    "host-remote-setpoint": Template(
        "Remote setpoint (RCas)",
        "A single loop whose setpoint a host may write by request, in RCas. That takes no wire.",
        (
            _MEASUREMENT,
            replace(_CONTROLLER, settings={"MODE_BLK": {"PERMITTED": ["RCas", "Auto", "Man", "OOS"]}}),
            _VALVE,
        ),
        _SINGLE_WIRES,
        f"{Template.remaining} The loop starts in Auto, and the host selects RCas. Set SHED_RCAS in the "
        "resource block to the time that the host may stay silent.",
    ),
    "host-indication": Template(
        "Indication in the DCS",
        "One measurement is published for a host.",
        (_MEASUREMENT, Part("point", "Point", "host indicator", named_after="pv")),
        ("pv.OUT point.IN",),
        f"Set the AI's channel, linearization and scales. {_IN_THE_HOST}",
    ),
}


def template_named(key: str) -> Template:
    if key not in TEMPLATES:
        raise InputError(f"There is no template {key}. The templates are {', '.join(TEMPLATES)}.")
    return TEMPLATES[key]


def fill(
    resolved: ResolvedSegment,
    library: Library,
    template: Template,
    loop: Loop,
    uses: Mapping[str, str],
    taken: Collection[str],
) -> tuple[Segment, dict[str, Choice]]:
    """Add a loop on the blocks that `uses` names by part. All else is proposed, also an empty name."""
    given = {key: _named(resolved, template, key, block) for key, block in uses.items()}
    chosen = propose_blocks(resolved, template, given)
    choices = propose_tags(template, chosen, taken)
    like = next((spare.device for spare in chosen.values()), "")
    loop = replace(loop, name=loop.name or propose_loop_name(resolved.segment, like))
    after = apply_template(resolved.segment, library, template, loop, choices)
    return after, {key: choices[key] for key in chosen}


def _named(resolved: ResolvedSegment, template: Template, key: str, block: str) -> Spare:
    parts = {part.key: part for part in template.parts}
    if key not in parts:
        raise InputError(f"{template.name} has no part {key}. The parts are {', '.join(parts)}.")
    free = {f"{spare.device}.{spare.slot}": spare for spare in candidates(resolved, template, parts[key])}
    spare = free.get(block) or next((spare for spare in free.values() if block and spare.tag == block), None)
    if spare is None:
        raise InputError(
            f"{block} is no free {parts[key].kind} block. Those are: {', '.join(free) or 'none'}."
        )
    return spare


def candidates(resolved: ResolvedSegment, template: Template, part: Part) -> list[Spare]:
    needed = sum(other.kind == part.kind for other in template.parts)
    offered = [*spares(resolved, needed), *host_spares(resolved.segment)]
    return [spare for spare in offered if spare.kind == part.kind]


def propose_blocks(
    resolved: ResolvedSegment, template: Template, given: Mapping[str, Spare] | None = None
) -> dict[str, Spare]:
    """Propose a spare block for each part that is not given one and can get one, by the part's key."""
    chosen = dict(given or {})
    busy = {block.device.tag for name, block in resolved.blocks.items() if name in resolved.loop_of}
    valves = {block.device.tag for block in resolved.blocks.values() if block.type.kind == "AO"}
    offered = {(spare.device, spare.kind) for spare in spares(resolved)}

    def drawbacks(part: Part, spare: Spare) -> tuple[bool, ...]:
        if part.beside:
            partner = chosen.get(part.beside)
            outside = all(spare.device != other.device for other in chosen.values())
            return partner is None or partner.device != spare.device, outside, spare.is_new
        used = any(spare.device == other.device for other in chosen.values())
        lacks = [
            (spare.device, other.kind) not in offered for other in template.parts if other.beside == part.key
        ]
        is_in_valve = part.kind == "AI" and spare.device in valves
        return is_in_valve, used, spare.device in busy, part.key == "valve" and any(lacks), spare.is_new

    for part in sorted(template.parts, key=lambda part: (bool(part.beside), part.beside != "valve")):
        free = [spare for spare in candidates(resolved, template, part) if spare not in chosen.values()]
        if free and part.key not in chosen:
            chosen[part.key] = min(free, key=lambda spare: drawbacks(part, spare))
    optional = {part.key for part in template.parts if part.optional}
    left_out = set() if optional <= chosen.keys() else optional.difference(given or ())
    return {p.key: chosen[p.key] for p in template.parts if p.key in chosen and p.key not in left_out}


def propose_tags(
    template: Template, chosen: Mapping[str, Spare], taken: Collection[str]
) -> dict[str, Choice]:
    choices: dict[str, Choice] = {}
    for part in sorted(template.parts, key=lambda part: part.kind != "AO"):
        if spare := chosen.get(part.key):
            like = chosen[part.named_after].device if part.named_after in chosen else ""
            used = {*taken, *(choice.tag for choice in choices.values())}
            choices[part.key] = Choice(spare, propose_tag(spare, used, like))
    return choices


def apply_template(
    segment: Segment, library: Library, template: Template, loop: Loop, choices: Mapping[str, Choice]
) -> Segment:
    """Add a loop, given empty, and fill it. The return wires come with the forward ones."""
    _check_choices(template, choices)
    segment = edits.add_loop(segment, loop)
    name = segment.loops[-1].name
    parts = [part for part in template.parts if part.key in choices]
    for part in parts:
        segment = claim(segment, name, choices[part.key].spare, choices[part.key].tag)
    resolved = resolve(segment, library)
    tags = {key: choice.tag.strip() for key, choice in choices.items()}
    for part in (part for part in parts if part.settings):
        block = resolved.blocks[tags[part.key]]
        for parameter, plain in part.settings.items():
            if parameter not in block.settings:
                segment = edits.set_parameter(segment, block, parameter, plain)
    for wire in template.wires:
        (source, output), (target, input_) = (end.split(".") for end in wire.split())
        if source in tags and target in tags:
            segment = connect(
                resolve(segment, library), Port(tags[source], output), Port(tags[target], input_)
            )
    return segment


def _check_choices(template: Template, choices: Mapping[str, Choice]) -> None:
    filled: dict[Spare, Part] = {}
    for part in template.parts:
        choice = choices.get(part.key)
        if choice is None:
            if not part.optional:
                raise InputError(f"{part.label} needs a free {part.kind} block. Add a device that has one.")
        elif choice.spare.kind != part.kind:
            raise InputError(f"{part.label} must be of the kind {part.kind}, and {choice.spare} is not.")
        elif (first := filled.setdefault(choice.spare, part)) is not part:
            raise InputError(f"{choice.spare} is chosen for both {first.label} and {part.label}.")
