"""A field device is put together here, with its function block VFD's objects."""
