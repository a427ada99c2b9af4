"""Tools for the project itself, which are not installed with it."""
