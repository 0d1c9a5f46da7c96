"""Real Spectrum files open with what they contain."""

import csv
from collections import defaultdict

import numpy as np
import pytest

import spectrum_py
from spectrum_py import cd4
from spectrum_py.cli import main
from spectrum_py.formats.pjnz import read_pjnz
from spectrum_py.formats.projection_file import read_projection, write_projection


def warned(projection, text):
    return any(text in line for line in projection.report.warnings)


@pytest.mark.parametrize(
    ("name", "country", "regions", "epidemic", "date"),
    [
        ("dominican-republic-v5.56", "DOM", 5, "concentrated", "mid-year"),
        ("botswana-v5.63", "BWA", 2, "generalised", "mid-year"),
        ("botswana-adults-v6.13", "BWA", 0, "generalised", "mid-year"),
        ("botswana-children-v6.37", "BWA", 0, "generalised", "year-end"),
        ("south-africa-goals-v6.44", "ZAF", 9, "generalised", "year-end"),
    ],
)
def test_real_files(reference, tmp_path, name, country, regions, epidemic, date):
    projection = read_pjnz(reference / f"data/spectrum/{name}.PJNZ")
    assert (projection.country, len(projection.regions)) == (country, regions)
    assert (projection["epidemic"], projection["population_date"]) == (epidemic, date)
    assert not warned(projection, "not taken") and not warned(projection, "demographic inputs")

    expected = defaultdict(list)
    with (reference / f"data/spectrum/{name}.results.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            expected[row["indicator"], row["sex"], row["age"]].append(float(row["value"]))
    assert len(expected) > 40
    for key, values in expected.items():
        np.testing.assert_allclose(projection.stored.series[key], values, rtol=1e-6, atol=0.01)
    if on_art := expected.get(("on_art", "both", "15+")):
        np.testing.assert_allclose(projection["art_number"], on_art, atol=0.1)

    write_projection(projection, tmp_path / "converted.spectrum")
    assert read_projection(tmp_path / "converted.spectrum") == projection


def test_stored_deaths_include_aids(reference):
    """Spectrum's own books must balance: births less deaths plus migrants is the growth."""
    projection = read_pjnz(reference / "data/spectrum/south-africa-goals-v6.44.PJNZ")
    people, births, deaths = (
        projection.stored.series[name, "both", "all"] for name in ("population", "births", "deaths")
    )
    growth = (births - deaths + projection["net_migration"].sum(axis=0))[1:]
    np.testing.assert_allclose(people[:-1] + growth, people[1:], rtol=1e-4)


def test_convert_saves_what_was_read(reference, tmp_path):
    source = reference / "data/spectrum/botswana-v5.63.PJNZ"
    assert main(["convert", str(source), "-o", str(tmp_path / "b.spectrum")]) == 0
    assert spectrum_py.load(tmp_path / "b.spectrum") == spectrum_py.load(source)


def test_a_new_projection_borrows_from_a_spectrum_file(spectrum_file):
    curve = {2000: 0, 2004: 3, 2008: 9, 2012: 11, 2015: 11.5}
    classic = spectrum_py.new_projection("MWI", 2000, 2015, prevalence=curve)
    donor = spectrum_file("botswana-v5.63")
    borrowed = cd4.borrow(classic, donor)
    assert np.array_equal(borrowed["cd4_progression"], donor["cd4_progression"])
    met = spectrum_py.run(borrowed).series("prevalence", age="15-49")
    assert met[-1] == pytest.approx(11.5, abs=0.01)
