"""Pages for everyone: signing in, and one's own account."""
