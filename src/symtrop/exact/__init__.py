"""Exact constants, monomials and polynomials as plain data, and the four semifields."""
