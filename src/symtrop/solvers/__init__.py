"""Linear programs, hulls, cycles and paths. Floats may propose here; exact arithmetic decides."""
