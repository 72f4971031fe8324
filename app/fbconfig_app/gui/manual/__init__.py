"""This package shows the manual in a window of its own."""
