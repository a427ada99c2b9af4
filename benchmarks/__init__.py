"""Measurements of speed and of the checks, each beside a baseline."""
