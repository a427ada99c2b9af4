"""The public register, which needs no sign-in."""
