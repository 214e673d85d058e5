"""Check proofs that hold at every size. ``docs/every_n.md`` justifies each step and rule.

``statements`` and ``translation`` turn a goal into a formula about single entries, ``rules`` adds
what characterises stars and the radius, and ``branches`` checks that the formula cannot hold.
"""
