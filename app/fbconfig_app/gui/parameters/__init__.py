"""The parameter editor: for blocks of the project, for live blocks, and for both side by side."""
