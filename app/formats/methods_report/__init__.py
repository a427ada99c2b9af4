"""The methods report: how each figure of an inventory was reached, as PDF and as XLSX."""
