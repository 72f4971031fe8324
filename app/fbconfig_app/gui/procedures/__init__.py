"""The guided procedures in the workbench."""
