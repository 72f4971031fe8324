"""This package holds the FDA messages, and the client and server that carry them over any transport."""
