"""What surrounds the project: the start page, the log, search, and recovery after a crash."""
