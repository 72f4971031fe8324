"""This feature shows the log of what the window did and was told."""
