"""This feature shows the project tree and the pages of segments and devices, and edits their structure."""
