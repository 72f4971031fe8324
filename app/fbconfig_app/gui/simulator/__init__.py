"""The panel that works the simulated plant: power, jumpers, faults, sensors and processes."""
