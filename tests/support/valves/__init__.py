"""A seeded, stateful test that no valve moves unless the plan said so. `sequence.run` plays one seed."""
