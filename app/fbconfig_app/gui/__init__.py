"""The workbench. `workbench.Workbench` is the frame, and the modules of `features` fill it."""
