"""These views show the live list and link masters, and commission, replace and decommission devices."""
