"""Alerts from NI's library, as the reports that a device would have sent."""

import logging
import queue
import threading
from collections.abc import Mapping
from typing import Any

from fbconfig.errors import BusError
from fbconfig.protocol.alerts import Alert, AlertMessage, AlertType, AnalogAlert, DiscreteAlert, UpdateAlert
from fbconfig_drivers.nifbus.elements import elements_of
from fbconfig_drivers.nifbus.runtime import message_of
from fbconfig_drivers.nifbus.tree import Tree

_log = logging.getLogger(__name__)

_ANY_PRIORITY = 0
_TYPES = {
    "LO_ALM": AlertType.LOW,
    "HI_ALM": AlertType.HIGH,
    "LO_LO_ALM": AlertType.LOW_LOW,
    "HI_HI_ALM": AlertType.HIGH_HIGH,
    "DV_LO_ALM": AlertType.DEVIATION_LOW,
    "DV_HI_ALM": AlertType.DEVIATION_HIGH,
    "DISC_ALM": AlertType.DISCRETE,
    "BLOCK_ALM": AlertType.BLOCK,
    "UPDATE_EVT": AlertType.STATIC_UPDATE,
    "WRITE_ALM": AlertType.WRITE_LOCK,
}
_MESSAGES = {1: AlertMessage.CLEARED, 2: AlertMessage.CLEARED, 3: AlertMessage.RAISED, 4: AlertMessage.RAISED}
"""By ALARM_STATE."""


class Listener:
    """Waits on a session of its own, as reopening a link ends every wait on it."""

    def __init__(self, url: str, tree: Tree) -> None:
        self._url = url
        self._tree = tree
        self._arrived: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._failure = ""
        threading.Thread(target=self._wait, name=f"alerts of {url}", daemon=True).start()

    def _wait(self) -> None:
        try:
            while True:
                self._arrived.put(self._tree.link.WaitAlert2(_ANY_PRIORITY))
        except Exception as error:
            self._failure = f"{self._url}: NI's library no longer delivers alerts: {message_of(error)}."

    def take(self) -> list[Any]:
        alerts = [self._arrived.get() for _ in range(self._arrived.qsize())]
        if self._failure and not alerts:
            raise BusError(self._failure)
        return alerts

    def close(self) -> None:
        self._tree.link.Close()
        self._tree.close()


def translate(alert: Any, index: int, block: Any, names: Mapping[int, str]) -> Alert:
    """Turn NI's alert into the standard's.

    NI's alert has no time and does not say whether it is raised, so its parameter is read for both.

    They stay 0 where that fails.
    """
    name = str(alert.Name)
    state = time = count = 0
    try:
        members = elements_of(block.ReadParameterByName(name))[1:4]
        state, time, count = (
            int.from_bytes(member.get(), signed=member.type.size == 8) for member in members
        )
    except Exception as error:
        _log.info("The state and time of %s could not be read: %s", name, message_of(error))
    shared: dict[str, Any] = {
        "block_index": index,
        "key": int(alert.Key),
        "standard_type": _TYPES.get(name, AlertType.UNDEFINED),
        "message_type": _MESSAGES.get(state, 0),
        "priority": int(alert.Priority),
        "time": time,
        "relative_index": next((offset for offset, known in names.items() if known == name), 0),
    }
    match str(alert.Type):
        case "ALERT_ANALOG":
            return AnalogAlert(**shared, subcode=int(alert.SubCode), value=float(alert.Data.Value))
        case "ALERT_DISCRETE":
            return DiscreteAlert(**shared, subcode=int(alert.SubCode), value=int(alert.Data.Value))
        case "ALERT_UPDATE":
            shared |= {"message_type": AlertMessage.EVENT, "relative_index": int(alert.Data.RelativeIndex)}
            return UpdateAlert(**shared, revision=count)
    return Alert(**shared)
