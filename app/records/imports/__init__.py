"""Load areas, sites and past balances in bulk: all or nothing, and harmless to repeat."""
