"""Download, compare and restore are here: each finds the difference between the devices and a goal."""
