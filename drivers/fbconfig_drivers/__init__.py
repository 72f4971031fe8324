"""Bus implementations, found by URL scheme through the `fbconfig.drivers` entry points."""
