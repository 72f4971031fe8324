"""Devices get and lose their tags, addresses and link settings here."""
