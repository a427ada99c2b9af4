"""The admin's page for loading files into the register."""
