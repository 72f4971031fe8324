"""This feature connects the window to a bus, and shows the traffic and the audit log."""
