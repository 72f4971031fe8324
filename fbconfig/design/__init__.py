"""Pure functions of a project: schedule, checks, power and compile."""
