"""One plant's solvent balance: its flows, results, worksheets and limits."""
