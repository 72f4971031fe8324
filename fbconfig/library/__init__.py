"""Device support files, read into one model: the DeviceType."""
