"""The drivers are here. Each is found by its URL scheme, through the `fbconfig.drivers` entry points."""
