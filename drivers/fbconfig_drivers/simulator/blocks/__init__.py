"""The resource block and the function blocks, as they run in a simulated device."""
