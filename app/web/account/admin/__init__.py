"""Pages on which admins manage accounts."""
