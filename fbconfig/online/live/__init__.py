"""The bus, and the devices and blocks on it, are found and read here."""
