"""The solution of a problem for every size, in matrix form.

``edges`` reads the problem as a graph whose edges are ``words`` in its matrices. ``elimination``
solves the inequality of that graph, ``cycles`` expands its conditions, and ``derivation`` solves
those for the errors. The result is terms, which ``claims`` writes out for ``check``.
"""
