"""Any text gives a result or one of our errors."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as some

import symtrop as st

FUZZ = settings(max_examples=300, derandomize=True, deadline=None, database=None)
PRELUDE = "size n = 2; matrix M : n x n; vector v : n; scalar a, b; f(y) = y^2\n"
WORDS = (
    "a b M v n f( I one zero inf 0 1 2 1/2 0.5 -1 + - * / ^ ^- ^* ^T ( ) [ ] { } , ; : = <= < .. # "
    "and or implies iff tr( Tr( rho( star( sum( words( max( min( per( roots( residual( charpoly( "
    "eigenvectors( assume claim size matrix vector scalar semifield max-plus x α ² ⁻ \n"
).split(" ")

soup = some.lists(some.sampled_from([*WORDS, " ", " "]), max_size=12).map("".join)
atoms = some.sampled_from("a b M v n I one zero inf 0 2 1/2 (-1) v^- [a,b] [1;0] [0,2;a,0]".split())
forms = some.sampled_from(
    [
        *("({} + {})", "({} {})", "({} / {})", "max({}, {})", "min({}, {})", "[{}, {}]"),
        *("residual({}, {})", "words({}, 1, {}, 2)", "charpoly({}, {})", "roots({}, {})"),
        *("({})^-1", "({})^(1/2)", "({})^0", "({})^-", "({})^*", "({})^T", "({})[1]", "f({})"),
        *("tr({})", "Tr({})", "rho({})", "per({})", "eigenvectors({})", "sum(k = 1..n, {})"),
    ]
)
trees = some.recursive(atoms, lambda x: some.builds(str.format, forms, x, x), max_leaves=5)
semifields = some.sampled_from(list(st.Semifield))


@FUZZ
@given(some.one_of(soup, some.text(max_size=20)), semifields)
def test_any_text_is_read_or_refused(text, semifield):
    for read in (st.evaluate, st.parse_problem, st.check):
        try:
            assert read(PRELUDE + text, semifield=semifield) is not None
        except st.SymtropError as error:
            assert error.place


@FUZZ
@given(trees, semifields)
def test_any_expression_has_a_value_that_reads_back_or_is_refused(text, semifield):
    try:
        value = st.evaluate(PRELUDE + text, semifield)
    except st.SymtropError as error:
        assert error.place
        return
    if isinstance(value, st.Expression | st.Matrix):
        assert st.evaluate(str(value), semifield) == value


entries = some.sampled_from("zero zero one 2 1/3 a a^-1 b (a+2) 3*a".split())
squares = some.builds("[{}, {}; {}, {}]".format, entries, entries, entries, entries)
columns = some.builds("[{}; {}]".format, entries, entries)
parts = {"B": squares, "g": columns, "h": columns, "C": squares}


@settings(FUZZ, max_examples=150)
@given(some.fixed_dictionaries({"A": squares}, optional=parts), semifields, some.booleans())
def test_any_problem_is_derived_in_every_format_or_refused(problem, semifield, ordinary):
    text = "\n".join(f"{name} = {value}" for name, value in problem.items())
    with suppress(st.InputError):
        result = st.derive(st.parse_problem(text, semifield=semifield))
        notation = "ordinary" if ordinary else "tropical"
        assert result.to_text(notation=notation).startswith("The problem")
        assert result.to_latex(notation=notation).endswith("\\end{document}\n")
        assert result.front.kind in result.to_json()
        for extras in ({"weights": (2, 3)}, {"at": 2}, {"cases": "a"}):
            with suppress(st.InputError):
                assert result.to_text(**extras) and result.to_json(**extras)
