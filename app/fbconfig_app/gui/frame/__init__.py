"""The frame is the main window and what every feature works through: document, commands, tabs and bus."""
