"""Search for evidence. Nothing here is trusted: a verdict is given once the kernel agrees.

``expansion`` multiplies a goal out with the fast algebra, and ``search`` finds a point that breaks
it, or a proof that there is none. ``confirming`` takes evidence to the kernel and makes the result.
"""
