"""A project is turned here into the plain document that every stored form holds, and back."""
