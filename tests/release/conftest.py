from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _among_the_released_files(monkeypatch):
    """The fixtures name each other by relative paths."""
    monkeypatch.chdir(Path(__file__).parent / "data")
