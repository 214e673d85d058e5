"""The public entry points: results that can compute, and also render, themselves."""
