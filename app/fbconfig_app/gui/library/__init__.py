"""The device library in the workbench."""
