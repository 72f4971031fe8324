"""This feature shows the device library and adds files to it."""
