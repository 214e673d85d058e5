"""The wheel carries the templates and the grammar, and works away from the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

import symtrop as st

ROOT = Path(__file__).parents[1]


def test_the_wheel_writes_the_same_latex(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site := tmp_path / "site")
    assert (site / "symtrop/py.typed").exists()
    assert f"-{st.__version__}-" in Path(wheel).name
    code = (
        "import symtrop as st; print(st.__file__)\n"
        "print(st.derive(st.parse_problem('matrix A, B : 2 x 2')).to_latex(), end='')"
    )
    environment = os.environ | {"PYTHONPATH": str(site)}
    ran = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, capture_output=True
    )
    location, _, source = ran.stdout.decode().partition("\n")
    assert Path(location).is_relative_to(site)
    assert source == st.derive(st.Problem.generic(2, box=False)).to_latex()
