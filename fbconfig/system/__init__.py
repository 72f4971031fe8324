"""Files, waits and the end of a session, in the ways that Windows needs too."""
