"""The control selector, which lets one of up to three controllers drive a block."""

from fbconfig.protocol.datatypes import Value
from fbconfig_drivers.simulator.blocks import limits, status
from fbconfig_drivers.simulator.blocks.bits import AUTO, IMAN, MAN, OnStatus
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.numbers import limited

_HIGH, _LOW, _MIDDLE = 1, 2, 3
_NUMBERS = (1, 2, 3)


class ControlSelector(FunctionBlock):
    def stop(self) -> None:
        super().stop()
        self._ready: list[int] = []
        """The inputs that take part: those of controllers that have initialized, and any other good one."""

    def is_configured(self) -> bool:
        values = self.values
        return (
            super().is_configured()
            and values["SEL_TYPE"] in (_HIGH, _LOW, _MIDDLE)
            and values["OUT_HI_LIM"] > values["OUT_LO_LIM"]
            and limits.scales_are_usable(self, values["OUT_SCALE"])
        )

    def check(self, name: str, value: Value) -> None:
        super().check(name, value)
        limits.check_output(self, name, value)

    def run(self, target: int) -> int:
        values, output, back = self.values, self.values["OUT"], self.values["BKCAL_IN"]
        is_followed = status.is_followed(back["STATUS"])
        selects = is_followed and target != MAN
        self._ready = [number for number in _NUMBERS if selects and self._is_ready(number)]
        self.set_actual(AUTO if self._ready else MAN if is_followed else IMAN)
        selected, limit = self._select(), status.CONSTANT
        if selected:
            wanted = self.signals[f"SEL_{selected}"]["VALUE"]
            output["VALUE"], limit = limited(wanted, values["OUT_LO_LIM"], values["OUT_HI_LIM"])
        elif is_followed:
            output["VALUE"], _ = limited(output["VALUE"], values["OUT_LO_LIM"], values["OUT_HI_LIM"])
        elif not status.is_bad(back["STATUS"]):
            output["VALUE"] = back["VALUE"]
        output["STATUS"] = status.to_slave(back["STATUS"], target != MAN and self._has_failed()) | limit
        for number in _NUMBERS:
            self._answer(number, selected, selects, limit)
        return 0

    def _is_ready(self, number: int) -> bool:
        state = self.signals[f"SEL_{number}"]["STATUS"]
        if number in self._ready or state < status.GOOD_CASCADE:
            return not status.is_bad(state)
        return state & status.WITHOUT_LIMITS == status.INITIALIZATION_ACKNOWLEDGE

    def _select(self) -> int:
        """Return the number of the input that wins, or 0. Of two, the middle one is the lower."""
        ranked = sorted(self._ready, key=lambda number: self.signals[f"SEL_{number}"]["VALUE"])
        place = {_HIGH: -1, _LOW: 0, _MIDDLE: (len(ranked) - 1) // 2}[self.values["SEL_TYPE"]]
        return ranked[place] if ranked else 0

    def _has_failed(self) -> bool:
        states = [self.signals[f"SEL_{n}"]["STATUS"] for n in _NUMBERS if f"SEL_{n}" in self.linked]
        minds_bad = self.values["STATUS_OPTS"] & OnStatus.IFS_IF_IN_BAD
        return any(status.asks_for_fault_state(s) or (minds_bad and status.is_bad(s)) for s in states)

    def _answer(self, number: int, selected: int, selects: bool, limit: int) -> None:
        back, answer = self.values["BKCAL_IN"], self.signals[f"BKCAL_SEL_{number}"]
        answer["VALUE"] = self.values["OUT"]["VALUE"]
        if number not in self._ready:
            answer["STATUS"] = status.INITIALIZATION_REQUEST if selects else status.NOT_INVITED
        elif back["STATUS"] & status.WITHOUT_LIMITS == status.NOT_SELECTED:
            answer.update(back)
        elif number == selected:
            answer["STATUS"] = status.GOOD_CASCADE | limit | back["STATUS"] & status.LIMITS
        else:
            own, winner = (self.signals[f"SEL_{each}"]["VALUE"] for each in (number, selected))
            kind = self.values["SEL_TYPE"]
            is_above = kind == _LOW or (kind == _MIDDLE and own > winner)
            answer["STATUS"] = status.NOT_SELECTED | (status.HIGH_LIMITED if is_above else status.LOW_LIMITED)
