"""A running segment is read into a project here."""
