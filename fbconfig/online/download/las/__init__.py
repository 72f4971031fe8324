"""The LAS schedule is here: who needs it, how it is sent, and its table for another tool."""
