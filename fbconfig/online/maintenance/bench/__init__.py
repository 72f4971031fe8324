"""Work at the bench: running a block with no project, and the stroke test of a valve."""
