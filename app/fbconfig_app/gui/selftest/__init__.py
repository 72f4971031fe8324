"""The self-test of the protocol's assumptions is run and reported here."""
