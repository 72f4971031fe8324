"""This feature checks the project after each edit, and lists the findings in the problems panel."""
