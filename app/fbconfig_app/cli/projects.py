"""The project that a command is given."""

from fbconfig.project.opened import OpenProject, open_project

__all__ = ["OpenProject", "open_project"]
