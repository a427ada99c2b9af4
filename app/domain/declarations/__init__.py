"""A declaration from draft to revision: its entries, its assessment and its states."""
