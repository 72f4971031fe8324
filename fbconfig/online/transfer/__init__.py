"""The parts that download, compare and restore share: goals, the steps to them, and running those."""
