"""Each kind of device file has its reader here."""
