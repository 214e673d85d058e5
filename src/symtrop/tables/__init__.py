"""Readers of comparison matrices: delimited text, workbooks and LaTeX.

``delimited``, ``workbook`` and ``latex`` turn a file into sheets of cells. ``blocks`` divides a
sheet, ``squares`` and ``pairs`` find the labels and entries of a block, ``comparisons`` makes the
matrix, and ``reading`` chooses and aligns the tables. This layer stands on ``algebra`` alone.
"""

from symtrop.tables.reading import Tables, read_tables

__all__ = ["Tables", "read_tables"]
