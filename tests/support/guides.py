"""Reads the files and the terminal sessions that a guide shows."""

import re
from pathlib import Path

GUIDES = Path(__file__).parents[2] / "docs/guides"


def files_of(guide):
    """By name: each `csv` block, which follows its name and a colon."""
    text = (GUIDES / f"{guide}.md").read_text(encoding="utf-8")
    return dict(re.findall(r"`([\w.]+)`:\n\n```csv\n(.*?)```", text, re.DOTALL))


def commands_of(guide):
    """Each command of the `console` blocks, with the output that is shown for it."""
    text = (GUIDES / f"{guide}.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```console\n(.*?)```", text, re.DOTALL)
    steps = (step for block in blocks for step in re.split(r"^\$ fbconfig ", block, flags=re.MULTILINE)[1:])
    return [tuple(step.split("\n", 1)) for step in steps]
