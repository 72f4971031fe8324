"""In the field: connecting, the traffic, the live list, commissioning and link masters."""
