"""Tropical linear algebra: inequalities, eigenvectors, permanents and roots."""
