"""Backup, restoration, and proof that nothing was altered."""
