"""Vendors' files are gathered, checked and filed into the user's library here."""
