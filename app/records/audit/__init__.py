"""The log of who did what, as a hash chain."""
