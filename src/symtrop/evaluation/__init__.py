"""Terms to values: expressions and matrices in minimal form, by the fast code of ``algebra``."""
