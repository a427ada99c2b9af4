"""Why two inventories differ. `explanation.explain_recalculation` is the way in."""
