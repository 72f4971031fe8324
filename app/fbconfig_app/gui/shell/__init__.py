"""The shell holds the commands of the window as a whole: undo, search, tabs, theme, help and the demo."""
