"""What each driver reaches and can do, known without loading it."""

from dataclasses import dataclass

from fbconfig.protocol.bus import Capability

NI_CAPABILITIES = frozenset(Capability) - {Capability.ADDRESSING}
"""Once the checks on connecting have passed."""


@dataclass(frozen=True)
class Driver:
    name: str
    form: str
    example: str
    reaches: str
    capabilities: frozenset[Capability] = frozenset(Capability)

    @property
    def scheme(self) -> str:
        return self.form.partition(":")[0]

    @property
    def cannot(self) -> list[str]:
        return [capability.value for capability in Capability if capability not in self.capabilities]


DRIVERS = (
    Driver("Simulator", "sim:", "sim:", "the project's devices, simulated inside this program"),
    Driver(
        "TCP stream",
        "tcp://host:port",
        "tcp://127.0.0.1:",
        "a simulator served by `fbconfig sim`, or any other FDA stream",
    ),
    Driver("HSE linking device", "hse://host[/link]", "hse://", "an H1 link behind a linking device"),
    Driver("USB card", "usb://vid:pid[/serial]", "usb://", "a card that carries FDA messages"),
    Driver(
        "NI card",
        "nifbus://interface0-0",
        "nifbus://interface0-0",
        "a USB-8486, through NI's library",
        NI_CAPABILITIES,
    ),
)
