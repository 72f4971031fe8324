"""The parts of an upload: what the devices' tables say, and the project that would give the same."""
