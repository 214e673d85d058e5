"""Notation: ``layout`` arranges a formula as a ``tree``, and a writer spells that tree."""
