"""The database form of a project: a .fbproj file (SQLite), or a shared database."""
