"""The methods that a plan can name, one a module. `table.py` lists them."""
