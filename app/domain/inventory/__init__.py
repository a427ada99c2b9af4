"""From approved balances and national statistics to emission totals."""
