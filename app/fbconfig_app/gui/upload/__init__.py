"""This feature reads a running segment into a project."""
