"""The command line and the workbench, both thin layers over the core."""
