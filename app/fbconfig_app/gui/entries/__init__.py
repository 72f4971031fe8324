"""This feature edits a device's VCRs, link objects, trend objects and block starts."""
