"""All that writes to a device is a Change, which `execute` carries out so that no valve moves unasked."""
