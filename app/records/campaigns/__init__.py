"""Reporting years: their dates, thresholds, and who must file."""
