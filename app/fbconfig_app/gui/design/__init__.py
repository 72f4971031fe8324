"""These views show a segment's schedule, network and power, and the project's design rules."""
