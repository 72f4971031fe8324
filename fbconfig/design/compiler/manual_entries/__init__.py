"""Table entries that the engineer makes by hand are described, checked and edited here."""
