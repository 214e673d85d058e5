"""Every key in the JSON of release 0.1.0 keeps its value. Keys may be added."""

import json
from pathlib import Path

import pytest

RUNS = json.loads((Path(__file__).parent / "data" / "results.json").read_bytes())


def assert_kept(released, current, place):
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in current, f"{place}.{key} is gone"
            assert_kept(value, current[key], f"{place}.{key}")
    elif isinstance(released, list):
        assert len(current) == len(released), place
        for index, value in enumerate(released):
            assert_kept(value, current[index], f"{place}[{index}]")
    elif isinstance(released, float):
        assert current == pytest.approx(released), place
    else:
        assert (type(current), current) == (type(released), released), place


@pytest.mark.parametrize("name", RUNS)
def test_a_command_gives_its_released_json(symtrop, name):
    run = RUNS[name]
    ran = symtrop(*run["arguments"])
    assert ran.status == run["status"], ran.err
    assert_kept(run["output"], json.loads(ran.out), name)
