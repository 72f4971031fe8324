"""The report for a client is built here, and written as HTML."""
