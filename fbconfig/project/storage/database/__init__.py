"""The database form of a project is here: a .fbproj file (SQLite), or a shared database."""
