"""This package holds the bundled demo plant, and runs it in a terminal."""

from importlib.resources import files

from fbconfig.project.model import Project
from fbconfig.project.storage.text import loads


def demo_project() -> Project:
    return loads(files(__name__).joinpath("plant.toml").read_text(encoding="utf-8"), "The demo plant")
