"""Findings about a declaration, one module for each family."""
