"""What is worked out from a project alone is here: its schedule, checks, power budget and compiled image."""
