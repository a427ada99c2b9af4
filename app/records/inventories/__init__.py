"""What the agency gives an inventory, and the inventory that follows from it."""
