"""This package shows a change, asks, has it carried out and reports: all that writes to a device uses it."""
