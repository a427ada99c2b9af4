"""Pages about filed declarations, which operators and staff both read."""
