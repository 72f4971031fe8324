"""What goes in and out of a project as files: spreadsheets, reports and other versions."""
