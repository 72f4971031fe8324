"""The Bus interface as FDA requests, and FDA errors as exceptions."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any

from fbconfig.errors import BusError, FbconfigError, NoAnswerError
from fbconfig.protocol.bus import Bus, Identity, SmState, Vfd
from fbconfig.protocol.errors import SILENCE, DeviceError, Refusal, silence
from fbconfig_drivers.fda.codec import Message
from fbconfig_drivers.fda.services import TRUE, Service, nodes_in

_SM_SILENCE: Mapping[Service | None, Refusal] = {
    Service.CLEAR_ASSIGNMENT: Refusal.NO_ANSWER_TO_SET_TAG,
    Service.SET_ASSIGNMENT: Refusal.NO_ANSWER_TO_SET_ADDRESS,
    Service.IDENTIFY: Refusal.NO_ANSWER_TO_IDENTIFY,
    Service.CLEAR_ADDRESS: Refusal.NO_ANSWER_TO_CLEAR_ADDRESS,
}


def body_of(answer: Message, node: int) -> Mapping[str, Any]:
    """Return the body of a response.

    An error message becomes the exception that the Bus interface promises.
    """
    if refusal := answer.refusal:
        raise silence(node) if refusal.reason in SILENCE else refusal
    return answer.body


def error_answer(asked: Message, error: FbconfigError) -> Message | None:
    """Return the error message that stands for an exception, or None for a failure of the whole bus."""
    if isinstance(error, DeviceError):
        return asked.error(error)
    if isinstance(error, NoAnswerError):
        return asked.error(_SM_SILENCE.get(asked.service, Refusal.TIMEOUT))
    return None if isinstance(error, BusError) else asked.error(Refusal.DENIED)


class MessageBus(Bus):
    """Turns each call into one request. A subclass says how a request is answered."""

    @abstractmethod
    def _call(self, service: Service, node: int, vfd: Vfd | None = None, /, **body: Any) -> Mapping[str, Any]:
        """The body of the response. `vfd` is None for system management."""

    def live_list(self) -> list[int]:
        return nodes_in(self._call(Service.IDENTIFY, 0)["entries"])

    def identify(self, address: int) -> Identity:
        body = self._call(Service.IDENTIFY, address)
        return Identity(address, body["tag"], body["device_id"], SmState.of(address, body["tag"]))

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        if sub_index is None:
            body = self._call(Service.READ, address, vfd, index=index)
        else:
            body = self._call(Service.READ_MEMBER, address, vfd, index=index, sub_index=sub_index)
        data: bytes = body["data"]
        return data

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        if sub_index is None:
            self._call(Service.WRITE, address, vfd, index=index, data=data)
        else:
            self._call(Service.WRITE_MEMBER, address, vfd, index=index, sub_index=sub_index, data=data)

    def start_domain(self, address: int, index: int) -> None:
        self._call(Service.DOWNLOAD_START, address, Vfd.MANAGEMENT, index=index)

    def write_domain(self, address: int, index: int, data: bytes, more: bool) -> None:
        self._call(
            Service.DOWNLOAD_SEGMENT, address, Vfd.MANAGEMENT, index=index, more=TRUE * more, data=data
        )

    def end_domain(self, address: int, index: int) -> None:
        """End a download to a domain. That the result is a boolean, true for success, is assumed."""
        if not self._call(Service.DOWNLOAD_END, address, Vfd.MANAGEMENT, index=index)["result"]:
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "it did not accept the download")

    def assign(self, address: int, device_id: str, tag: str, new_address: int) -> None:
        self._call(Service.SET_ASSIGNMENT, address, device_id=device_id, tag=tag, new_address=new_address)

    def clear_address(self, address: int, device_id: str, tag: str) -> None:
        self._call(Service.CLEAR_ADDRESS, address, device_id=device_id, tag=tag)

    def clear_tag(self, address: int, device_id: str, tag: str) -> None:
        self._call(Service.CLEAR_ASSIGNMENT, address, device_id=device_id, tag=tag)

    def acknowledge(self, address: int, index: int, event_number: int) -> None:
        body = {"index": index, "event_number": event_number}
        self._call(Service.ACKNOWLEDGE_EVENT, address, Vfd.FUNCTION_BLOCKS, **body)
