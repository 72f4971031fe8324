"""The project tree, the pages of segments and devices, their edits, and the problems panel."""
