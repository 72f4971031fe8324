"""The views of a segment's design: schedule, network, power, and the rules."""
