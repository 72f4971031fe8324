"""The project is here: its model, its edits and the forms in which it is stored."""
