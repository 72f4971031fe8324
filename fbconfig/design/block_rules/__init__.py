"""The rules that a block's values must keep are stated here, as pure functions of those values.

The checks apply them to a project and the diagnosis to a live device. Each puts a fault in its own words,
except a gap in protection, which reads the same in both.
"""
