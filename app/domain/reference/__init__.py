"""Dated, cited data files and their loaders."""
