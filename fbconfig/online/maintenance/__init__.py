"""The guided procedures on one device are here, such as trim, loop check and firmware download."""
