"""The lowest layer: constants, polynomials, minimal forms, matrices and their notation."""
