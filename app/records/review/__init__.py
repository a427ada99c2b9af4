"""What the authority and the agency do with a submitted declaration."""
