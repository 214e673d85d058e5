"""Search for proofs that hold at every size. ``kernel.general`` checks what is found.

A ``case`` holds what is known in one branch. ``saturation`` uses its facts at the indices that
``matching`` suggests until ``weights`` finds them contradictory. ``plans`` chooses the rules for
stars, radii and lemmas that no matching would think of.
"""
