"""A type's files and the standard blocks are joined here into one DeviceType."""
