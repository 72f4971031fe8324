"""The builtins that a method may call, with the arguments that each takes.

A letter stands for an argument:

| Letter | Argument |
|---|---|
| n | a number |
| t | a text |
| a | an array of ids, which may be a dummy |
| r | a variable for a result |
| b | a `char` array for a result |
| s | a size: a number, or a variable that also gets the length |
| P | a prompt: a text, the ids and members of its values, and their count |
| V | a device value: an item id and a member id |
| I | an item id or a member id, in a block |

A name that ends in 2 works across blocks: its P, V and I also name a block and an instance of it.
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple, TypeVar

T = TypeVar("T")


class Code(IntEnum):
    """What a builtin returns."""

    SUCCESS = 0
    NO_MEMORY = 1801
    VAR_NOT_FOUND = 1802
    BAD_ID = 1803
    NO_DATA_TO_SEND = 1804
    WRONG_DATA_TYPE = 1805
    NO_RESP_CODES = 1806
    BAD_METHOD_ID = 1807
    BUFFER_TOO_SMALL = 1808
    CANNOT_READ_VARIABLE = 1809
    INVALID_PROMPT = 1810
    NO_LANGUAGE_STRING = 1811
    DDS_ERROR = 1812
    FAIL_RESPONSE_CODE = 1813
    FAIL_COMM_ERROR = 1814
    NOT_IMPLEMENTED = 1815
    BAD_ITEM_TYPE = 1816
    VALUE_NOT_SET = 1817
    BLOCK_NOT_FOUND = 1818


class Signature(NamedTuple):
    name: str
    """Without the 2 of a cross-block variant."""
    letters: str
    across_blocks: bool = False

    @property
    def groups(self) -> list[str]:
        """Spell each letter out, as the plain arguments that it stands for."""
        return [(_ACROSS if self.across_blocks else _WITHIN).get(letter, letter) for letter in self.letters]

    @property
    def arguments(self) -> str:
        return "".join(self.groups)

    def grouped(self, arguments: Sequence[T]) -> list[tuple[str, list[T]]]:
        """Pair each letter with the arguments of a call that it stands for."""
        given = iter(arguments)
        pairs = zip(self.letters, self.groups, strict=True)
        return [(letter, [next(given) for _ in group]) for letter, group in pairs]


CONSTANTS: Mapping[str, int] = {f"BLTIN_{code.name}": int(code) for code in Code} | {"TRUE": 1, "FALSE": 0}
NUMBER_KINDS = ("float", "double", "signed", "unsigned")
ERROR_CHOICES = ("abort", "fail", "retry")
OF_ONE_NUMBER = "acos asin atan cbrt ceil cos cosh exp fabs floor log log10 log2 sin sinh sqrt tan tanh trunc"

_WITHIN = {"P": "taan", "V": "nn", "I": "n"}
_ACROSS = {"P": "taaaan", "V": "nnnn", "I": "nnn"}

_ALSO_ACROSS_BLOCKS = {
    "read_value": "V",
    "send_value": "V",
    "assign": "VV",
    **{f"get_{kind}_value": "Vr" for kind in NUMBER_KINDS},
    **{f"put_{kind}_value": "Vn" for kind in NUMBER_KINDS},
    **{f"ret_{kind}_value": "V" for kind in NUMBER_KINDS},
    "get_string_value": "Vbs",
    "get_date_value": "Vbs",
    "put_string_value": "Vtn",
    "put_date_value": "Vbn",
    "resolve_param_ref": "I",
    "resolve_local_ref": "I",
    "resolve_record_ref": "In",
    "resolve_array_ref": "In",
    "display_message": "P",
    "display_dynamics": "P",
    "get_acknowledgement": "P",
    "delayfor": "nP",
    "select_from_menu": "Ptr",
    "edit_local_value": "Pt",
    "edit_device_value": "PV",
}
_OF_THE_ACTION = {
    **{f"get_{kind}": "r" for kind in NUMBER_KINDS},
    **{f"put_{kind}": "n" for kind in NUMBER_KINDS},
    "get_string": "bs",
    "get_date": "bs",
    "put_string": "tn",
    "put_date": "bn",
}
_OTHERS = {
    "send_all_values": "",
    "send_on_exit": "",
    "discard_on_exit": "",
    "save_on_exit": "",
    "method_abort": "t",
    "add_abort_method": "n",
    "remove_abort_method": "n",
    "remove_all_abort_methods": "",
    **{f"{how}_on_all_{what}s": "" for how in ERROR_CHOICES for what in ("comm_error", "response_code")},
    **{f"{how}_on_{what}": "n" for how in ERROR_CHOICES for what in ("comm_error", "response_code")},
    "get_response_code": "rrr",
    "get_response_code_string": "Vnbn",
    "display_response_code": "Vn",
    "get_comm_error": "",
    "get_comm_error_string": "nbn",
    "display_comm_error": "n",
    "display_builtin_error": "n",
    "get_dds_error": "bn",
    "get_status_string": "Vnbn",
    "get_stddict_string": "nbn",
    "MenuDisplay": "ntr",
    "resolve_block_ref": "I",
    "resolve_param_list_ref": "I",
    "resolve_list_ref": "I",
    "resolve_selector_ref": "Vn",
    "get_resolve_status": "",
    "get_sel_string": "bnnns",
    "get_sel_double": "nnn",
    "get_block_instance_count": "nr",
    "get_block_instance_by_tag": "ntr",
    "get_block_instance_by_object_index": "nnr",
    "ListInsert": "nnn",
    "ListDeleteElementAt": "nn",
    **{f"get_{kind}_lelem": "nnnn" for kind in NUMBER_KINDS},
    **{f"get_{kind}_lelem2": "nnnnnn" for kind in NUMBER_KINDS},
    "is_NaN": "n",
    "NaN_value": "r",
    "strlen": "t",
    "strcmp": "tt",
    **dict.fromkeys([*OF_ONE_NUMBER.split(), "abs", "round"], "n"),
    **dict.fromkeys(["atan2", "fmod", "pow"], "nn"),
}

SIGNATURES: Mapping[str, Signature] = {
    name: Signature(name, letters)
    for name, letters in (_ALSO_ACROSS_BLOCKS | _OF_THE_ACTION | _OTHERS).items()
} | {f"{name}2": Signature(name, letters, True) for name, letters in _ALSO_ACROSS_BLOCKS.items()}
