"""A synthetic country, built through the real rules. Every name and figure is invented."""
