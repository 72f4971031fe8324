"""This feature provides the File menu, the start page, and recovery after a crash."""
