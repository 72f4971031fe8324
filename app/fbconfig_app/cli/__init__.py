"""This package is the command line: its parser, its commands, and what they share."""
