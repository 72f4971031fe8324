"""FF data types, management objects, errors and the Bus interface."""
