"""What is public shows its use. Pytest runs the examples themselves, as doctests."""

import doctest
import inspect
import re
from pathlib import Path

import symtrop
import symtrop.tables

MANUAL = (Path(__file__).parents[1] / "docs/python.md").read_text("utf-8")
PUBLIC = {
    name: getattr(package, name)
    for package in (symtrop, symtrop.tables)
    for name in package.__all__
}
VALUE_LAYERS = ("exact", "algebra", "linear", "tables")


def has_example(thing):
    return bool(doctest.DocTestParser().get_examples(thing.__doc__ or ""))


def value_classes():
    classes = filter(inspect.isclass, PUBLIC.values())
    return [kind for kind in classes if kind.__module__.split(".")[1] in VALUE_LAYERS]


def test_every_public_function_has_an_example():
    functions = {name: thing for name, thing in PUBLIC.items() if inspect.isfunction(thing)}
    assert "read_tables" in functions
    assert [name for name, function in functions.items() if not has_example(function)] == []


def test_every_class_of_values_has_an_example():
    assert symtrop.Matrix in value_classes()
    assert [kind for kind in value_classes() if not has_example(kind)] == []


def test_every_method_of_a_value_that_the_manual_names_has_an_example():
    """An example on the method that it overrides will do."""
    named = set(re.findall(r"`(\w+)[`(]", MANUAL)) - {"layout"}  # Named there as not public.
    missing = []
    for kind in value_classes():
        for name in sorted(named):
            versions = [getattr(base, name) for base in kind.__mro__ if name in vars(base)]
            methods = [x for x in versions if inspect.isfunction(x) or inspect.ismethod(x)]
            if methods and not any(map(has_example, methods)):
                missing.append(f"{kind.__name__}.{name}")
    assert missing == []
