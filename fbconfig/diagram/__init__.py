"""A loop is drawn here: where its blocks stand and how its wires run. The canvas and reports share it."""
