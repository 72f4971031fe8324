"""This feature imports and exports spreadsheets, writes reports, and shares and compares projects."""
