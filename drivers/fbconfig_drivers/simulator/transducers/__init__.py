"""Transducer blocks, and the channels that join them to function blocks."""
