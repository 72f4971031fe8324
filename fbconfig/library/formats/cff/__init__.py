"""Capabilities files (CFF) are read here: their syntax, their meaning, their defaults and their levels."""
