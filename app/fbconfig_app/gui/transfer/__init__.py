"""Moving a configuration between project and devices: download, compare, upload, replace, restore."""
