"""The resource block and the function blocks are here, as they run in a simulated device."""
