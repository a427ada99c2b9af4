"""Pages for the people who prepare and sign a site's declarations."""
