"""The editor of a device's VCRs, link objects, trend objects and block starts."""
