"""Values, choices and units: how they are written, read and converted."""
