"""This feature says why a block is stuck."""
