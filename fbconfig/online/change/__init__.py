"""What all work that writes to a device shares is here."""
