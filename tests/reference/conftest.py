"""These tests need files that are not part of the project. CONTRIBUTING.md says where they are."""

import os
from functools import cache
from pathlib import Path

import pytest

import spectrum_py


@pytest.fixture(scope="session")
def reference():
    """The folder of reference files."""
    if not (folder := os.environ.get("SPECTRUM_PY_REFERENCE")):
        pytest.skip("SPECTRUM_PY_REFERENCE does not name a folder of reference files")
    return Path(folder).resolve(strict=True)


@pytest.fixture(scope="session")
def spectrum_file(reference):
    return cache(lambda name: spectrum_py.load(reference / "data" / "spectrum" / f"{name}.PJNZ"))
