"""Watching a running segment: values, trends, alarms and health."""
