"""What requests and replies hold. These classes and their docstrings are the description."""
