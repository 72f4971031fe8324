"""Values, choices and units are written, read and converted here."""
