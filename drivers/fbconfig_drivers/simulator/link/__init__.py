"""The H1 link is here, with what every node on it has: an address, a tag and a management VFD."""
