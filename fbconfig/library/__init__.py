"""Device support files are read here into one model, the DeviceType."""
