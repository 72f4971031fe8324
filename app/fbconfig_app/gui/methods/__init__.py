"""The wizard in which the methods of a device description run."""
