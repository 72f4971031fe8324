"""The steps from what one device holds to its goal are planned here."""
