"""This feature downloads a project to the devices, compares the two, and restores backups."""
