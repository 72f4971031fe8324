"""The self-test reads a segment, and says which of our assumptions about the protocol hold on it."""
