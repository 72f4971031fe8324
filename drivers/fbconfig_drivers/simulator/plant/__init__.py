"""The process is here: the valves, what they drive, and the sensors."""
