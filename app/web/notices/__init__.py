"""A person's notices, and the state of the outbox."""
