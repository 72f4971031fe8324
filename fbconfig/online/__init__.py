"""Procedures that talk to a segment, one to a file."""
