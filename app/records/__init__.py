"""What is stored, a folder a topic. Use cases never commit: their caller does, once."""
