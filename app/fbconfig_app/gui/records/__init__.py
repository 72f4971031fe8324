"""The records of work on devices, and their certificates."""
