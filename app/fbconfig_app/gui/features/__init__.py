"""One module for each feature of the workbench, with a function `install(workbench)`.

Every module here is imported before the window shows. So it only registers commands, views and docks, and
imports its widgets, and the core behind them, inside the functions that make them.
"""
