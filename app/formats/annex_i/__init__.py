"""The official reporting workbook: Annex I of the UNECE guidelines, NFR 2019-1."""
