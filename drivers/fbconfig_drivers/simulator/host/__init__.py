"""Another host on the segment, such as a DCS, which holds setpoints and runs PIDs."""
