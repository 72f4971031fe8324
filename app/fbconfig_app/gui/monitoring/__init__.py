"""These views show the running segment: the live canvas, faceplates, trends, alarms and health."""
