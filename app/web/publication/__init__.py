"""The agency freezes an inventory, explains it, hands it over and publishes it."""
