"""A projection saved by any release opens, whole. The files in released/ are never rewritten."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from saved_files import lost_from

import spectrum_py
from spectrum_py.formats.projection_file import FORMAT_VERSION

RELEASED = Path(__file__).parent / "released"
RELEASED_VERSIONS = range(1, FORMAT_VERSION + 1)
VERSION_1 = RELEASED / "version-1.spectrum"


@pytest.mark.parametrize("version", RELEASED_VERSIONS)
@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_each_version_runs_and_survives_a_save(version, method, tmp_path):
    path = RELEASED / f"version-{version}.spectrum"
    assert json.loads(path.read_text("utf-8"))["format_version"] == version
    projection = spectrum_py.load(path)
    spectrum_py.save(projection, tmp_path / "again.spectrum")
    assert spectrum_py.load(tmp_path / "again.spectrum") == projection
    assert lost_from(path, tmp_path / "again.spectrum") == []
    if method == "classic":  # It runs no scenario.
        projection = replace(projection, changes=())
    results = spectrum_py.run(projection, method, draws=2)
    in_1985 = results.series("prevalence", age="15-49")[1985 - projection.first_year]
    assert in_1985 == pytest.approx(1.5, abs=0.01)


def assert_same(found, written):
    assert_array_equal(found, written if isinstance(written, str) else np.array(written, float))


def test_version_1_keeps_its_count_of_orphans():
    assert spectrum_py.load(VERSION_1)["orphan_method"] == "cohorts"


@pytest.mark.parametrize("inputs", [None, [], "text"])
def test_a_damaged_version_1_is_refused_in_words(inputs, tmp_path):
    path = tmp_path / "damaged.spectrum"
    path.write_text(json.dumps(json.loads(VERSION_1.read_text("utf-8")) | {"inputs": inputs}))
    with pytest.raises(spectrum_py.InputError, match="damaged: inputs"):
        spectrum_py.load(path)


@pytest.mark.parametrize("version", RELEASED_VERSIONS)
def test_each_version_opens_whole(version):
    path = RELEASED / f"version-{version}.spectrum"
    written, projection = json.loads(path.read_text("utf-8")), spectrum_py.load(path)
    for name in ("title", "first_year", "last_year", "country", "variant", "sources"):
        assert getattr(projection, name) == written[name]
    for name, value in written["inputs"].items():
        assert_same(projection[name], value)
    for name, years in written["shelved"].items():
        for year, value in years.items():
            assert_same(projection.shelved[name][int(year)], value)
    for region, entries in zip(projection.regions, written["regions"], strict=True):
        for name, value in entries.items():
            assert_same(getattr(region, name), value)
    for name, value in written["curve_draws"].items():
        assert_same(getattr(projection.curve_draws, name), value)
    births = written["stored_results"]["series"]["births,both,all"]
    assert_same(projection.stored.series["births", "both", "all"], births)
    assert projection.report.not_taken == ("Goals",)
