"""Solvent Ledger: solvent management plans, their review, and the NMVOC inventory."""

__version__ = "1.1.0"
