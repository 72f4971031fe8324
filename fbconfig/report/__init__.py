"""The report for a client: its content, and its HTML form."""
