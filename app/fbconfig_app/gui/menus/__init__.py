"""A device's menus, as its description lays them out. The views of devices and blocks hold them."""
