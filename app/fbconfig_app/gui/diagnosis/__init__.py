"""The view that says why a block is stuck."""
