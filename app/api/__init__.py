"""The JSON API. It calls the same use cases as the pages, and has no rule of its own."""
