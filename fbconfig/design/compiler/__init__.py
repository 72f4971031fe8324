"""A segment is compiled here to an image of what its devices should hold, and placed in their tables."""
