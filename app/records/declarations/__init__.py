"""Drafts, signed revisions, and the workflow between them."""
