"""Text in, untyped terms out: ``.trop`` files, and the formulas in the cells of a table."""
