"""Decide claims, and check the evidence.

``obligations`` says what a counterexample would have to meet. ``search`` finds one, or a proof that
there is none. ``verifier`` and ``evaluation`` check the two kinds of evidence, with no solver.
"""
