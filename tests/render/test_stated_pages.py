"""The pages of stated problems compile with nothing in the margin."""

import pytest
from problems import example
from tex import compile_cleanly, needs_tex

import symtrop as st

NAMES = """
semifield min-plus
lag_2 = [0, 1; 3, 0]
unknown start, W : 2
unknown S
minimise start^- lag_2 W + (W^- start)^2 + S / start_1, start_2 / S + p
subject to [0; 1] <= start <= [0; -4]
"""


@needs_tex
@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        (example("schedule"), {"cases": "w"}, "The least value for each value of"),
        (
            example("three_criteria"),
            {"weights_from": [[1, 2, 2], ["1/2", 1, 1], ["1/2", 1, 1]], "compare": True},
            "The faces of the front",
        ),
        (st.StatedProblem.generic(3, 4), {"principle": "lexicographic"}, "lexicographic choice"),
        (st.parse_problem(NAMES), {"notation": "ordinary"}, "maximise"),
    ],
    ids=["schedule", "three criteria", "generic", "clashing names"],
)
def test_a_page_compiles(problem, options, words, tmp_path):
    assert words in compile_cleanly(st.derive(problem).to_latex(**options), tmp_path).text
