"""A compiled inventory as JSON, tables and text."""
