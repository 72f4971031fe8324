"""A loop as a drawing: where its blocks stand and how its wires run. The canvas and reports share it."""
