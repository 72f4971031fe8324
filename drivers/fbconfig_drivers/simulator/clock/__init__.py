"""The virtual clock is here, with the time that each request takes on it."""
