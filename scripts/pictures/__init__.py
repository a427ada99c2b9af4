"""Retakes the pictures of the manual on a fresh demo, by following the tutorial."""
