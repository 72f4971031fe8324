"""Any object of a device is read and written here by its index, in either VFD."""
