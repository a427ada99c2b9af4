"""Frozen inventories, and the public register that is made from them."""
