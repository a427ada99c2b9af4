"""The inventory agency's pages: the inventory, what it is compiled from, and scenarios."""
