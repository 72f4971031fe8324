"""Binary device descriptions (.ffo and .ff5): `container` cuts them up, `grammar` decodes, `reader` joins."""
