"""Every edit of a project is here.

Each gives a new project or segment, or raises InputError and changes nothing.
"""

from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.project.edits.device_types import carry_types, change_type
from fbconfig.project.edits.duplicate import duplicate_device, duplicate_loop
from fbconfig.project.edits.parameters import clear_parameter, find_parameter, set_parameter
from fbconfig.project.edits.structure import (
    add_block,
    add_device,
    add_loop,
    add_segment,
    add_to_loop,
    free_address,
    hand_over,
    plant_tags,
    remove_block,
    remove_device,
    remove_from_loops,
    remove_loop,
    remove_segment,
    rename_block,
    rename_device,
    rename_loop,
    rename_segment,
    set_address,
    set_period,
    tag_block,
    take_over,
)
from fbconfig.project.lookup import (
    block_name,
    find_device,
    find_loop,
    find_segment,
    locate_block,
    tags_in,
    with_block,
    with_device,
    with_loop,
    with_segment,
)
from fbconfig.project.model import Project, Waiver, WorkRecord
from fbconfig.project.naming import checked_tag, free_name, next_names

__all__ = [
    "add_block",
    "add_device",
    "add_loop",
    "add_record",
    "add_segment",
    "add_to_loop",
    "block_name",
    "carry_types",
    "change_type",
    "checked_tag",
    "clear_parameter",
    "duplicate_device",
    "duplicate_loop",
    "find_device",
    "find_loop",
    "find_parameter",
    "find_segment",
    "free_address",
    "free_name",
    "hand_over",
    "locate_block",
    "next_names",
    "plant_tags",
    "remove_block",
    "remove_device",
    "remove_from_loops",
    "remove_loop",
    "remove_segment",
    "rename_block",
    "rename_device",
    "rename_loop",
    "rename_segment",
    "set_address",
    "set_parameter",
    "set_period",
    "tag_block",
    "tags_in",
    "take_over",
    "unwaive",
    "waive",
    "with_block",
    "with_device",
    "with_loop",
    "with_segment",
]


def add_record(project: Project, record: WorkRecord) -> Project:
    return replace(project, records=(*project.records, record))


def waive(project: Project, code: str, where: str, reason: str) -> Project:
    if not reason.strip():
        raise InputError(f"Give a reason for accepting {code} at {where}.")
    others = unwaive(project, code, where).waivers
    return replace(project, waivers=(*others, Waiver(code, where, reason.strip())))


def unwaive(project: Project, code: str, where: str) -> Project:
    return replace(project, waivers=tuple(w for w in project.waivers if (w.code, w.where) != (code, where)))
