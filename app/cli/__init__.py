"""The `solvent-ledger` command."""
