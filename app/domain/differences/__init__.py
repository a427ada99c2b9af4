"""What changed between two declarations of a site: two revisions, or two years."""
