"""The parameter editor shows the project's blocks, live blocks, or both side by side."""
