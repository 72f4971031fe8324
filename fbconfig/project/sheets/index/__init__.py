"""An instrument index is understood here: its columns, rows, models and ranges, and the user's mapping."""
