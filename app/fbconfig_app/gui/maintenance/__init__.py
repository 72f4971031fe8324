"""This feature runs the guided procedures, and shows a live device's information."""
