"""A running segment is watched here: its values, trends, alarms and health."""
