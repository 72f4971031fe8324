"""All work on a live segment is here, in a package for each subject."""
