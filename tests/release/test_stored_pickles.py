"""Values that release 0.1.0 pickled load whole, and behave like the same values made today."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import symtrop as st
import symtrop.tables

DATA = Path(__file__).parent / "data"
VALUES = json.loads((DATA / "pickles.json").read_bytes())
ATTRIBUTES = {
    name.partition(":")[2]: entry["attributes"]
    for name, entry in json.loads((DATA / "surface.json").read_bytes()).items()
    if "attributes" in entry
}


def load(name):
    return pickle.loads((DATA / "pickles" / f"{name}.pickle").read_bytes())


def attribute(value, name):
    """Some attributes are refused for some values, as `generators` is with several cases."""
    try:
        return getattr(value, name)
    except st.SymtropError as error:
        return type(error)


def assert_alike(stored, fresh, place):
    """Compare through every released attribute, down to formulas and plain values."""
    if isinstance(fresh, st.Expression | st.Matrix):
        assert (stored, stored.semifield) == (fresh, fresh.semifield), place
    elif ATTRIBUTES.get(type(fresh).__name__):
        assert type(stored) is type(fresh), place
        for name in ATTRIBUTES[type(fresh).__name__]:
            assert_alike(attribute(stored, name), attribute(fresh, name), f"{place}.{name}")
    elif isinstance(fresh, tuple | list):
        assert len(stored) == len(fresh), place
        for index, item in enumerate(fresh):
            assert_alike(stored[index], item, f"{place}[{index}]")
    elif isinstance(fresh, float):
        assert stored == pytest.approx(fresh), place
    else:
        assert stored == fresh, place


@pytest.mark.parametrize("name", VALUES)
def test_a_pickle_holds_its_value(name):
    stored, fresh = load(name), eval(VALUES[name]["made_by"], {"st": st})
    kind = VALUES[name]["class"]
    assert type(stored) is getattr(symtrop.tables if kind == "Tables" else st, kind)
    assert_alike(stored, fresh, name)
    assert_alike(pickle.loads(pickle.dumps(stored)), fresh, name)
    assert repr(stored)
    for method in ("to_text", "to_json", "to_latex"):
        if hasattr(fresh, method):
            assert getattr(stored, method)()


def test_stored_values_compute():
    a, b = st.symbols("a b")
    assert hash(load("expression")) == hash(st.evaluate("2^(1/3) a + (b^2)/3"))
    assert load("quotient").subs(a=1, b=3, c=1) == 2
    assert (load("matrix") @ load("matrix")).trace() == 1
    assert (a + b).simplify(load("assumptions")) == b
    assert load("abbreviated").expand() == load("abbreviated")
    assert load("front").beta(2) == 3
    assert load("function")(2) == load("result").G(2)
    assert load("used_result").at(3).least == st.Matrix(["1/3", "1/2"])
    assert load("symbolic_result").subs(a=2, b=1, c=4).front.kind == "segment"
    assert st.derive(load("problem")).front.kind == load("symbolic_front").kind
    assert load("eigenspace").subs(a=8).eigenvalue == 4


@pytest.mark.parametrize("name", ["report", "verified_report"])
def test_a_stored_report_still_gives_its_evidence(name):
    report = load(name)
    verified = st.verify(report.certificate())
    assert [claim.verdict for claim in verified.claims] == ["proved", *["refuted"] * 2, "proved"]
    assert len(report.to_smt2().files) == 4


def test_pickles_load_before_anything_is_imported():
    script = "import pickle, sys; [repr(pickle.load(open(x, 'rb'))) for x in sys.argv[1:]]"
    paths = sorted(Path("pickles").iterdir())
    ran = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
