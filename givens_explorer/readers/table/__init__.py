"""Rows and cells, whether from text, a workbook or a DataFrame."""
