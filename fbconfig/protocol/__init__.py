"""The data types, objects and errors of the standard are here, with the Bus that every driver implements."""
