"""A few of the claims of ``benchmarks.random_every_size``, and unsound rules that it must catch."""

import pytest

from benchmarks.random_every_size import compare
from symtrop.kernel.general import matrices
from symtrop.kernel.general.formulas import negated
from symtrop.terms import regular


def test_no_claim_is_proved_for_every_size_and_false_at_one():
    tally, searches = compare(range(40))
    assert not any(fate.isupper() for fate in tally)
    assert tally["proved"] >= 8 and tally["false"] >= 12
    assert searches["n = 1"] > 0


PLANTED = {
    "every word is in every language": (regular, "is_included", lambda low, high: True),
    "a strict inequality fails only by being reversed": (
        matrices,
        "somewhere_at_most",
        lambda low, high, facts: negated(matrices.at_most(high, low, facts)),
    ),
}


@pytest.mark.parametrize("rule", PLANTED)
def test_an_unsound_rule_is_caught(rule, monkeypatch):
    monkeypatch.setattr(*PLANTED[rule])
    assert any(compare([seed])[0]["PROVED AND FALSE"] for seed in range(300))
