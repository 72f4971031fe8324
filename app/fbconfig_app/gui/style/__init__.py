"""This package holds the look of the workbench: its themes, style sheet, icons and pictures."""
