"""Spectrum's own stored results are the reference."""

import csv
import re
import zipfile

import numpy as np
import pytest

import spectrum_py

ADULTS, CHILDREN = "botswana-adults-v6.13", "botswana-children-v6.37"
OLDER = ("botswana-v5.63", "dominican-republic-v5.56")
GOALS = "south-africa-goals-v6.44"
MALAWI, ETHIOPIA = "malawi-v6.35", "ethiopia-goals-v6.37"
ROWS = (
    ("hiv_population", "15+"),
    ("aids_deaths", "15+"),
    ("hiv_population", "0-14"),
    ("new_infections", "0-14"),
)
#: In percent, for each of ROWS.
ALLOWED = {
    MALAWI: (0.5, 1.5, 2, 4),
    "malawi-north-v5.87": (1, 4, 12, 15),
    "malawi-south-v5.87": (1, 4, 12, 15),
    OLDER[0]: (2, 6, 15, 15),
    OLDER[1]: (2, 6, None, None),
    "france-v6.43": (1, 3, 3, None),
    GOALS: (1, 1, 3, 3),
    ETHIOPIA: (1, 1, 3, 4),
    ADULTS: (0.5, 7, None, None),
    CHILDREN: (0.5, None, 1, 1),
}
YEARS = np.arange(1995, 2024)


@pytest.mark.parametrize("name", ALLOWED)
def test_a_rerun_matches_the_stored_results_in_every_year(reference, spectrum_file, name):
    results = spectrum_py.run(spectrum_file(name))
    assert results.method == "cd4"
    with (reference / "data" / "spectrum" / f"{name}.results.csv").open(encoding="utf-8") as file:
        stored = {tuple(row[:4]): row[4] for row in csv.reader(file)}
    for (indicator, age), allowed in zip(ROWS, ALLOWED[name], strict=True):
        for year in YEARS[results.years[-1] >= YEARS] if allowed else ():
            if (expected := float(stored[indicator, "both", age, str(year)])) >= 200:
                rerun = results.series(indicator, age=age)[year - results.years.start]
                assert rerun == pytest.approx(expected, rel=allowed / 100), (indicator, age, year)


@pytest.mark.parametrize("name", ALLOWED)
def test_with_the_same_options_it_is_leapfrog(spectrum_file, like_leapfrog, name):
    like_leapfrog(spectrum_file(name), years=YEARS)


def test_ranges_on_wide_bands_are_those_of_single_ages(spectrum_file, like_single_ages):
    like_single_ages(spectrum_file(MALAWI))


def test_a_file_without_aim_has_no_hiv(spectrum_file):
    opened = spectrum_file("south-africa-no-aim-v6.43")
    results = spectrum_py.run(opened)
    assert not results.series("hiv_population").any()
    stored = opened.stored.series["population", "both", "all"]
    assert results.series("population") == pytest.approx(stored, rel=0.005)


def test_years_that_spectrum_never_ran_are_not_its_results(spectrum_file):
    opened = spectrum_file(ETHIOPIA)
    after_2040 = np.array(opened.years) > 2040
    assert np.array_equal(np.isnan(opened.stored.series["population", "both", "all"]), after_2040)
    assert np.array_equal(np.isnan(opened["incidence"]), after_2040)


@pytest.mark.parametrize("name", [MALAWI, ADULTS, "france-v6.43"])
def test_a_file_takes_people_off_art_only_where_spectrum_would_agree(spectrum_file, name):
    opened = spectrum_file(name)
    ours, never = (
        spectrum_py.run(p) for p in (opened, opened.with_values(cd4_art_stops_from=2101))
    )
    assert ours.series("aids_deaths") == pytest.approx(never.series("aids_deaths"), rel=1e-3)
    cut = opened["cd4_art_percent"] * np.where(np.array(opened.years) >= 2027, 0.5, 1)
    after = spectrum_py.run(opened.with_values(cd4_art_percent=cut))
    coverage = after.series("on_art", age="15+")[-1] / after.series("art_need", age="15+")[-1]
    assert 100 * coverage == pytest.approx(cut[:, -1].mean(), abs=2)


def test_more_art_averts_deaths_and_survives_saving(spectrum_file, tmp_path):
    opened = spectrum_file(ADULTS)
    percent = opened["cd4_art_percent"]
    raised = opened.with_values(cd4_art_percent=np.where(np.isnan(percent), percent, 99))
    before, after = spectrum_py.run(opened), spectrum_py.run(raised)
    averted = before.series("aids_deaths") - after.series("aids_deaths")
    assert not averted[: 2020 - 1970].any()
    assert (averted[2023 - 1970 :] > 0).all()

    spectrum_py.save(raised, tmp_path / "raised.spectrum")
    reopened = spectrum_py.run(spectrum_py.load(tmp_path / "raised.spectrum"))
    assert reopened.to_frame().equals(after.to_frame())


def told(projection):
    return "\n".join(projection.report.warnings)


def test_goals_incidence_and_a_straying_rerun_are_told_on_opening(spectrum_file):
    assert "Goals" in told(spectrum_file(GOALS))
    assert "AIDS deaths in adults: the rerun differs" in told(spectrum_file(ADULTS))
    assert "Goals" in told(spectrum_file(ETHIOPIA))
    # Adult AIDS mortality is off, yet Spectrum stored a few adult deaths, and their orphans.
    found = re.findall(".*(?:Goals|lacks|differs)", told(spectrum_file(CHILDREN)))
    assert found == ["All AIDS orphans: the rerun differs"]


def test_the_gap_told_for_orphans_is_the_one_on_the_chart(spectrum_file):
    opened = spectrum_file(GOALS)
    line = re.search(r"orphans: .* In (\d+) it gives ([\d,]+),", told(opened))
    rerun = spectrum_py.run(opened).series("orphans_aids", age="0-17")
    assert line[2] == f"{rerun[int(line[1]) - opened.first_year]:,.0f}"


def test_incidence_takes_spectrums_adjustment_to_epp(spectrum_file):
    opened = spectrum_file(OLDER[0])
    rerun = spectrum_py.run(opened).series("new_infections", age="15-49")
    stored = opened.stored.series["new_infections", "both", "15-49"]
    assert rerun[10:] == pytest.approx(stored[10:], rel=0.01)
    assert "Goals" not in told(opened)


@pytest.fixture
def edited(reference, tmp_path):
    """Open a reference file with the first match in one block of its .DP replaced."""

    def open_edited(name, tag, pattern, replacement):
        path = tmp_path / "edited.PJNZ"
        with (
            zipfile.ZipFile(reference / "data" / "spectrum" / f"{name}.PJNZ") as original,
            zipfile.ZipFile(path, "w") as copy,
        ):
            for member in original.namelist():
                data = original.read(member)
                if member.endswith(".DP"):
                    start = data.index(b"<" + tag)
                    data = data[:start] + re.sub(pattern, replacement, data[start:], count=1)
                copy.writestr(member, data)
        return spectrum_py.load(path)

    return open_edited


def test_migrants_with_hiv_are_told_on_opening(edited):
    assert "Migrants with HIV" in told(edited(CHILDREN, b"HIVMigrantsByAgeSex", b",0,", b",250,"))


def test_an_unknown_layout_opens_on_the_classic_method(edited):
    opened = edited(ADULTS, b"ChildARTDist MV>", b"MV>", b"MV9>")
    assert opened["method"] == "classic"
    assert "<ChildARTDist MV9>" in told(opened)


def test_the_adjustment_factor_scales_numbers_and_not_percentages(spectrum_file, edited):
    plain = spectrum_file(GOALS)
    halved = edited(GOALS, b"AdultARTAdjFactor>", rb"Males,(,1)+", b"Males," + b",0.5" * 81)
    assert (halved["cd4_art_adjustment"][0] == 0.5).all()
    assert np.array_equal(*(spectrum_py.run(p).series("on_art") for p in (halved, plain)))

    block = b"<AdultARTAdjFactor>\r\n" + (b",,," + b"0.5," * 61 + b"\r\n") * 2 + b"<End>\r\n"
    halved = edited(ADULTS, b"HAARTBySex MV>", b"^", block)
    on_art = (
        spectrum_py.run(p).series("on_art")[2005 - 1970] for p in (halved, spectrum_file(ADULTS))
    )
    assert next(on_art) == pytest.approx(next(on_art) / 2, rel=1e-3)


def test_incidence_at_15_and_over_gives_way_to_the_stored_one(spectrum_file, edited):
    opened = edited(ADULTS, b"EPPPopulationAges", rb"= 1,0", b"= 1,1")
    assert "15+" in told(opened)
    assert opened["incidence"] == pytest.approx(spectrum_file(ADULTS)["incidence"], rel=0.01)
