"""Notices to people, shown in the portal and sent as mail."""
