"""The running segment in the workbench: live canvas, faceplates, trends, alarms and health."""
