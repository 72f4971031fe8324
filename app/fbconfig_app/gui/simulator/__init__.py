"""This panel works the simulated plant: its power, jumpers, faults, sensors and processes."""
