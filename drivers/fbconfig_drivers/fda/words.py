"""FDA messages in words, for the traffic view."""

from collections.abc import Mapping

from fbconfig.protocol.application import BlockHeader
from fbconfig.words import address_text
from fbconfig_drivers.fda.codec import MANAGEMENT_SELECTOR, GarbledError, Message, MessageType, unpack
from fbconfig_drivers.fda.services import Connect, Service, links_in, nodes_in

_SHOWN_BYTES = 48
_REMEMBERED_REQUESTS = 256

_REQUESTS = {
    Service.IDLE: "keep the session alive",
    Service.FIND_TAG: "find the tag {tag}",
    Service.FOUND_TAG: "found {tag} at {node}",
    Service.CLEAR_ADDRESS: "clear the address of {device_id}",
    Service.SET_ASSIGNMENT: "give {device_id} the tag {tag} and address {new_address}",
    Service.CLEAR_ASSIGNMENT: "clear the tag of {device_id}",
    Service.ABORT: "disconnect",
    Service.READ: "read {object}",
    Service.READ_MEMBER: "read {object}",
    Service.WRITE: "write {object} = {data}",
    Service.WRITE_MEMBER: "write {object} = {data}",
    Service.DOWNLOAD_START: "start a download to {object}",
    Service.DOWNLOAD_SEGMENT: "download {size} bytes to {object}",
    Service.DOWNLOAD_END: "end the download to {object}",
    Service.INFORMATION_REPORT: "report from {object}: {data}",
    Service.EVENT: "alert {event_number} from {object}: {data}",
    Service.ACKNOWLEDGE_EVENT: "confirm alert {event_number} of {object}",
}

_ROUTINE = (": send the live list", ": live are", ": identify", ": its id is", ": keep the session alive")


def is_routine(words: str) -> bool:
    """Tell whether a line is one of those that repeat for as long as a live list is watched."""
    return any(mark in words for mark in _ROUTINE) and not is_fault(words)


def is_fault(words: str) -> bool:
    return ": could not " in words or " garbled, as " in words


class Narrator:
    """Puts one conversation into words, with the tags and names that it has shown so far."""

    def __init__(self) -> None:
        self._requests: dict[int | None, Message] = {}
        self._tags: dict[int, str] = {}
        self._block_tags: dict[tuple[int, int], str] = {}
        self._parameters: dict[tuple[int, int], tuple[int, str]] = {}

    def name_parameters(self, node: int, block: int, names: Mapping[int, str]) -> None:
        self._parameters.update({(node, block + offset): (block, name) for offset, name in names.items()})

    def tell(self, data: bytes, from_host: bool) -> str:
        arrow = "→" if from_host else "←"
        try:
            message = unpack(data)
        except GarbledError as error:
            return f"{arrow} garbled, as {error}: {_hex(data)}"
        if message.type is MessageType.REQUEST:
            self._remember(message)
            return f"{arrow} {self._who(message)}: {self._request(message)}"
        asked = self._requests.pop(message.invoke_id, None)
        if asked is None or asked.code != message.code:
            return f"{arrow} {self._who(message)}: a repeated or unasked answer"
        self._learn(asked, message)
        return f"{arrow} {self._who(asked)}: {self._answer(asked, message)}"

    def _remember(self, message: Message) -> None:
        if message.code.confirmed:
            self._requests[message.invoke_id] = message
        if len(self._requests) > _REMEMBERED_REQUESTS:
            del self._requests[next(iter(self._requests))]

    def _learn(self, asked: Message, answer: Message) -> None:
        node = asked.address.node
        if answer.type is MessageType.ERROR:
            return
        if asked.service is Service.IDENTIFY and node:
            self._tags[node] = answer.body["tag"]
        elif asked.service is Service.READ and len(answer.body["data"]) == BlockHeader.size():
            self._block_tags[node, asked.body["index"]] = BlockHeader.unpack(answer.body["data"]).tag
        elif asked.service is Service.WRITE_MEMBER and (node, asked.body["index"]) in self._block_tags:
            self._block_tags[node, asked.body["index"]] = asked.body["data"].decode("latin-1").rstrip()

    def _who(self, message: Message) -> str:
        node = message.address.node
        if not node:
            return "interface"
        return (
            f"{self._tags[node]} ({address_text(node)})"
            if self._tags.get(node)
            else f"address {address_text(node)}"
        )

    def _object(self, message: Message) -> str:
        node, index = message.address.node, message.body["index"]
        if message.address.selector == MANAGEMENT_SELECTOR:
            name = f"management index {index}"
        elif known := self._parameters.get((node, index)):
            block = self._block_tags.get((node, known[0])) or f"block {known[0]}"
            name = f"{block}.{known[1]} (index {index})"
        else:
            name = f"index {index}"
        return f"member {message.body['sub_index']} of {name}" if "sub_index" in message.body else name

    def _request(self, message: Message) -> str:
        service, body = message.service, message.body
        if service is None:
            return f"unknown service {message.code.number} of protocol {message.code.protocol}"
        if service is Service.OPEN_SESSION:
            return f"open a session {'with' if body['configuration_use'] else 'without'} configuration use"
        if service is Service.IDENTIFY and not message.address.node:
            return "send the live list" if message.address.link else "list the links"
        if service is Service.INITIATE:
            blocks = body["option"] == Connect.FUNCTION_BLOCKS
            return f"connect to {'the function blocks' if blocks else 'management'}"
        data = body.get("data", b"")
        subject = self._object(message) if "index" in body else ""
        fields = {**body, "object": subject, "data": _hex(data), "size": len(data)}
        fields |= {name: address_text(body[name]) for name in ("node", "new_address") if name in body}
        return _REQUESTS.get(service, service.words).format_map(fields)

    def _answer(self, asked: Message, answer: Message) -> str:
        body = answer.body
        if refusal := answer.refusal:
            return f"could not {self._request(asked)}: {refusal.words}"
        if asked.service in (Service.READ, Service.READ_MEMBER):
            return f"{self._object(asked)} is {_hex(body['data'])}"
        if asked.service is not Service.IDENTIFY:
            return f"done: {self._request(asked)}"
        if asked.address.node:
            return f"its id is {body['device_id']}"
        if asked.address.link:
            return "live are " + ", ".join(address_text(node) for node in nodes_in(body["entries"]))
        links = ", ".join(f"{link:#06x}" for link in links_in(body["entries"]))
        return f"{body['device_id']}, with the links {links}"


def _hex(data: bytes) -> str:
    shown = data[:_SHOWN_BYTES].hex(" ") or "nothing"
    return f"{shown} … ({len(data)} bytes)" if len(data) > _SHOWN_BYTES else shown
