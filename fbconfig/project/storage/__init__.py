"""A project is loaded and saved here, as text or in a database."""
