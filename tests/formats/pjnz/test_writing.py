"""The way back to a Spectrum file."""

from dataclasses import replace

import numpy as np
import pjnz_builder as builder
import pytest
from written_back import assert_same_results, members, scaled, written

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.cli import main
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.writing import write_back
from spectrum_py.formats.pjnz.writing.plan import WRITERS
from spectrum_py.projection import INPUTS
from spectrum_py.projection.changes import Change
from spectrum_py.projection.inputs.cd4_options import NEVER, as_released

YEARS = np.array(builder.YEARS)
EMPTY = [-9999] * len(YEARS)


def blocks():
    ramp = builder.ramp
    return (builder.blocks() | builder.cd4_blocks()) | {
        "LE MV2": ramp(50, 60, 2),
        "EPPPrevAdj MV": [[1]],
        "AdultPatsAllocToFromOtherRegion": [(50 * (YEARS >= 1989)).tolist()] * 2,
        "DP_TGX_PatientsReallocated_MV": [(-7 * (YEARS >= 1989)).tolist()],
        "ChildARTAdjFactor MV": ramp(0.9, 1),
        "MortalityRatesMultiplier MV": [[1.25]],
        "PopsEligTreat MV": [[k % 2, k + 1, 1990 + k] for k in range(7)],
        "MedCD4CountInit MV": [(150 * (YEARS > 1993)).tolist()],
        "PrEPForPregnantWomen MV": ramp(1, 99, 2),
        "PrEPParameters MV": [[0.7], [0.9], [1.1], [0.6], [0.8]],
        "AdultInfectReduc MV": [[0.75]],
        "PropIDU_WB MV": ramp(0.01, 0.02, 2),
        "EPPIDUMortality MV": [[0, 2, 2]],
        "KnowledgeOfStatusInput MV4": [[*EMPTY[2:], 900 + k, 990] for k in range(3)],
        "KnowledgeOfStatusInputType MV2": [[1]],
        "ViralSuppressionInput MV4": [[*EMPTY[1:], 900 - 50 * k] for k in range(9)],
        "ViralSuppressionThreshold MV4": [[1000] * len(YEARS)],
        "ANCTestingValues MV4": [[*EMPTY[1:], n] for n in (990, 900, 40, 50, 9, 8, 1, 800, 50)],
    }


def file_of(folder, dp_blocks, **others):
    path = folder / "Essai.PJNZ"
    path.write_bytes(builder.pjnz(dp_blocks, others={"epp/fit.bin": b"\0\xff", **others}))
    return path, spectrum_py.load(path)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return file_of(tmp_path_factory.mktemp("original"), blocks())


@pytest.fixture
def opened(file):
    """Like Spectrum, it takes nobody off ART."""
    return file[1].with_values(cd4_art_stops_from=NEVER)


@pytest.fixture
def back(file, tmp_path):
    return lambda projection: written(projection, file[0], tmp_path)


def rows_in(folder, tag, layouts=range(5)):
    return Container(folder / "copy.PJNZ").dp.block(tag, layouts).table(len(YEARS))


def test_no_edit_changes_no_byte(file, back, tmp_path):
    spectrum_py.save(file[1], tmp_path / "saved.spectrum")
    copy, _, changed = back(spectrum_py.load(tmp_path / "saved.spectrum"))
    assert members(copy.data) == members(file[0].read_bytes())
    assert not (changed or copy.written or copy.not_written or copy.warnings)


def test_one_edit_changes_one_cell_and_marks_the_file(file, opened, back):
    fertility = np.where(YEARS == 1990, 4.25, opened["total_fertility"])
    copy, _, changed = back(opened.with_values(total_fertility=fertility))
    before, after = (members(d)["Essai.DP"].split(b",") for d in (file[0].read_bytes(), copy.data))
    new_cells = [b for a, b in zip(before, after, strict=True) if a != b]
    assert new_cells == [b"0\r\n<End>", b"4.25"]
    assert changed == {"TFR", "ProjectionValid"}
    assert copy.written == ("Total fertility rate (TFR) (1990)",)
    assert any("adjust incidence to EPP" in note for note in copy.notes)


def test_every_cell_of_every_input_comes_back(opened, back):
    random, edits = np.random.default_rng(1), {}
    for name in (name for part in WRITERS for name in part):
        if not isinstance(opened[name], str) and name != "mortality_pattern":
            value = opened[name] * random.uniform(0.9, 0.99, np.shape(opened[name]))
            edits[name] = np.maximum(value, INPUTS[name].minimum)
    edits["fertility_pattern"] *= 100 / edits["fertility_pattern"].sum(axis=0)
    edits["cd4_eligible_from"] = [1991, *[np.nan] * 5, 1993]
    edits["cd4_postnatal_number"] = np.outer((3, 5), YEARS > 1990)
    copy, reopened, _ = back(edited := opened.with_values(**edits))
    assert not copy.not_written and not copy.warnings
    for name, value in edits.items():
        np.testing.assert_allclose(reopened[name], value, 1e-5, 1e-4, err_msg=name)
    assert_same_results(edited, reopened, 1e-5)


def test_numbers_percentages_and_empty_years_are_entered_as_spectrum_has_them(
    opened, back, tmp_path
):
    numbers, percents = np.full((2, 2, len(YEARS)), np.nan)
    numbers[:, YEARS == 1989], numbers[:, YEARS == 1992] = [[150], [250]], [[450], [850]]
    percents[:, YEARS == 1994] = [[30], [40]]
    edited = opened.with_values(cd4_art_number=numbers, cd4_art_percent=percents)
    _, reopened, changed = back(edited)
    # Spectrum adds 50 of each sex from another region.
    assert rows_in(tmp_path, "HAARTBySex")[:, -8:].tolist() == [
        [0, 300, 600, 900, 1200, 1200, 0, 0],
        [0, 100, 200, 300, 400, 400, 30, 30],
        [0, 200, 400, 600, 800, 800, 40, 40],
    ]
    assert rows_in(tmp_path, "HAARTBySexPerNum")[1, -4:].tolist() == [0, 0, 1, 1]
    moved = "AdultPatsAllocToFromOtherRegion"
    assert rows_in(tmp_path, moved)[0, -4:].tolist() == [50, 50, 0, 0]
    assert changed == {"HAARTBySex", "HAARTBySexPerNum", moved, "ProjectionValid"}
    assert_same_results(edited, reopened, 1e-6)


def test_children_by_age_and_migrants_who_sum_to_zero(opened, back):
    by_age = np.where(YEARS == 1992, [[30], [20], [10]], np.nan)
    migration = opened["migration"].copy()
    migration[..., 3:5] = 0
    migration[:, 4:6, 4] = 700, -700
    edited = opened.with_values(cd4_child_art_by_age=by_age, migration=migration)
    _, reopened, _ = back(edited)
    np.testing.assert_allclose(reopened["cd4_child_art_by_age"], by_age)
    np.testing.assert_allclose(reopened["migration"], migration, atol=1e-4)


@pytest.mark.parametrize(
    "edit",
    [
        lambda p: scaled(p, 1990, prevalence=1.1).with_values(cd4_driver="prevalence"),
        lambda p: p.with_values(incidence=np.where(YEARS % 4 == 1, p["incidence"], np.nan)),
        lambda p: scenarios.with_changes(p, [Change("transmission", "scale", 0.6, 1992)], p.title),
    ],
    ids=["prevalence", "gaps and years after the data", "scenario"],
)
def test_any_curve_becomes_the_direct_input_of_incidence(opened, back, tmp_path, edit):
    copy, reopened, changed = back(edited := edit(opened))
    assert changed == {"IncidenceByFit", "IncidenceOptions", "EPPPrevAdj", "ProjectionValid"}
    assert rows_in(tmp_path, "IncidenceByFit")[1].tolist() == blocks()["IncidenceByFit MV4"][1]
    assert not copy.not_written
    assert_same_results(edited, reopened)


def test_a_stored_curve_that_a_new_run_would_lose_is_written(tmp_path):
    doubled = (2 * np.array(blocks()["IncidenceByFit MV4"])).tolist()
    path, projection = file_of(tmp_path, blocks() | {"IncidenceByFit MV4": doubled})
    edited = scaled(projection, total_fertility=1.1).with_values(cd4_art_stops_from=NEVER)
    _, reopened, changed = written(edited, path, tmp_path)
    assert "IncidenceByFit" in changed
    assert_same_results(edited, reopened)


def test_shares_who_know_become_numbers_and_antenatal_prevalence_follows(opened, back, tmp_path):
    counts = opened["anc_testing"].copy()
    counts[2, -1] = 70
    percent = np.where(YEARS == 1995, [[np.nan], [50], [np.nan]], np.nan)
    edited = opened.with_values(status_known_percent=percent, anc_testing=counts)
    copy, reopened, _ = back(edited.with_values(suppressed_percent=percent))
    men = spectrum_py.run(edited).series("hiv_population", "male", "15+")[-1]
    assert reopened["status_known_number"][:, -1] == pytest.approx([990, men / 2, 990])
    assert reopened["anc_prevalence"][-1] == pytest.approx(100 * (70 + 50) / (900 + 50 + 50))
    assert rows_in(tmp_path, "KnowledgeOfStatusInputType")[0, 0] == 4
    assert "needs the numbers tested" in copy.not_written[0]


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda p: p.with_values(population_date="year-end"), "Date of each year's population"),
        (
            lambda p: p.with_values(cd4_art_start_rate=[np.where(YEARS > 1993, 9, np.nan)] * 2),
            "or for none",
        ),
        (lambda p: p.with_values(aim=False), "only demography"),
        (lambda p: scaled(p, prevalence=2).with_values(method="classic"), "classic method"),
        (
            lambda p: scenarios.with_changes(p, [Change("adult-art", "scale", 0.5, 1992)]),
            "cut by 50%",
        ),
    ],
)
def test_what_spectrum_cannot_take_is_listed_with_the_gap(opened, back, edit, said):
    copy, _, changed = back(edit(scaled(opened, total_fertility=1.1)))
    assert changed == {"TFR", "ProjectionValid"}
    assert said in copy.not_written[0]
    assert "does not give this projection's results" in copy.warnings[0]
    assert not any("within 0.1%" in note for note in copy.notes)


def test_a_cut_in_art_comes_back_until_spectrum_runs_the_file(opened, back, tmp_path):
    cut = scaled(opened, 1995, cd4_art_percent=0.1).with_values(cd4_art_stops_from=1995)
    copy, reopened, changed = back(cut)
    assert "HAARTBySex" in changed
    assert_same_results(cut, reopened, 1e-6)
    assert copy.warnings[0].startswith("Spectrum will not give this projection's results")
    assert copy.warnings[1].startswith("In 1995 this projection takes people off ART")
    assert "Spectrum takes nobody off" in reopened.report.warnings[-1]

    written_copy = Container(tmp_path / "copy.PJNZ")
    cell = written_copy.dp.block("ProjectionValid", (1, 2))
    start, end = cell.span
    dp = written_copy.dp.data
    dp = dp[:start] + dp[start:end].replace(b",0\r", b",1\r") + dp[end:]
    (tmp_path / "run.PJNZ").write_bytes(written_copy.with_dp(dp, written_copy.comment))
    assert spectrum_py.load(tmp_path / "run.PJNZ")["cd4_art_stops_from"] == 1996


@pytest.mark.parametrize("years", [(1980, 1992), (1980, 2000), (1984, 1995)])
def test_the_file_keeps_its_years(opened, back, years):
    moved = scenarios.change_years(opened, *years)
    fertility = np.where(np.array(moved.years) == 1990, 4.25, moved["total_fertility"])
    copy, reopened, changed = back(moved.with_values(total_fertility=fertility))
    assert changed == {"TFR", "ProjectionValid"} and reopened["total_fertility"][10] == 4.25
    assert copy.not_written == (
        f"The years {years[0]}–{years[1]}: the file keeps its own, 1980–1995.",
    )


def test_an_older_layout_takes_what_it_can(tmp_path):
    older = {tag: rows for tag, rows in blocks().items() if "AdjFactor" not in tag}
    older["ARVRegimen MV3"] = older["ARVRegimen MV3"][:25]
    del older["FRRbyLocation MV"]
    path, projection = file_of(tmp_path, older)
    dropout = projection["cd4_pmtct_dropout"].copy()
    dropout[:, -2], dropout[0, -1] = 3, 4
    edits = {"cd4_art_adjustment": 0.5, "cd4_fertility_factor": 2, "cd4_pmtct_dropout": dropout}
    copy, reopened, _ = written(projection.with_values(**edits), path, tmp_path)
    np.testing.assert_allclose(reopened["cd4_art_number"], projection["cd4_art_number"] / 2)
    assert reopened["cd4_pmtct_dropout"][0, -2:].tolist() == [
        3,
        projection["cd4_pmtct_dropout"][0, -1],
    ]
    assert "Local adjustment" in copy.not_written[0] and "(1995)" in copy.not_written[1]


def test_a_goals_file_keeps_its_curve(tmp_path):
    pjn = {"Projection Name": [["Essai"]], "Projection Parameters": [[204]]}
    others = {
        "Essai.PJN": builder.tagged(pjn | {"Projection Modules": [[1], [4], [13]]}),
        "Essai.HV": builder.tagged({"InfectMultiplierOnART MV": builder.ramp(0.25, 0.05)}),
    }
    path, projection = file_of(tmp_path, blocks(), **others)
    edited = scaled(projection, incidence=2, cd4_art_mortality_trend=1.5)
    copy, _, changed = written(edited, path, tmp_path)
    assert changed == {"MortalityRates", "ProjectionValid"} and "Goals" in copy.not_written[0]
    trend = np.multiply(blocks()["MortalityRates MV2"], 1.5)
    np.testing.assert_allclose(rows_in(tmp_path, "MortalityRates"), trend)


def test_a_rescaled_file_takes_later_migrants_only(tmp_path):
    rescaled = {"RegionalAdjustPopCBState MV": [[1]], "CustomPopStopRescalingYear MV": [[1990]]}
    path, projection = file_of(tmp_path, blocks() | rescaled)
    copy, reopened, _ = written(scaled(projection, 1989, migration=2), path, tmp_path)
    assert copy.written == ("Net migrants by age (1991–1995)",)
    assert copy.not_written[0].startswith("Net migrants by age (1989–1990)")
    np.testing.assert_allclose(reopened["migration"][..., -1], 2 * projection["migration"][..., -1])


def test_semicolons_decimal_commas_and_quoted_notes_stay(tmp_path):
    dp = builder.tagged(builder.blocks()).replace(b",", b";").replace(b".", b",")
    dp = dp.replace(b"Its description", b'"R\xe9vis\xe9; ""2024""\r\nsuite"')
    path, projection = file_of(tmp_path, {}, **{"Essai.DP": dp})
    copy, reopened, changed = written(projection.with_values(total_fertility=4.25), path, tmp_path)
    assert changed == {"TFR", "ProjectionValid"} and (reopened["total_fertility"] == 4.25).all()
    assert b'suite";;\r\n;;;4,25;4,25;' in members(copy.data)["Essai.DP"]


def as_format_2(projection):
    """As the last release converted it: no fingerprint, rules or cascade, and ART adjusted."""
    adjusted = {
        f"cd4_{art}_number": projection[f"cd4_{art}_number"] * projection[f"cd4_{art}_adjustment"]
        for art in ("art", "child_art")
    }
    old = projection.with_values(**as_released(True), **adjusted, status_known_number=np.nan)
    return replace(old, report=replace(old.report, fingerprint=""))


def test_what_the_last_release_did_not_read_is_not_an_edit(opened, back):
    assert not back(as_format_2(opened))[2]
    _, reopened, changed = back(scaled(as_format_2(opened), 1992, cd4_art_number=1.5))
    assert changed == {"HAARTBySex", "ProjectionValid"}
    wanted = scaled(opened, 1992, cd4_art_number=1.5)["cd4_art_number"]
    np.testing.assert_allclose(reopened["cd4_art_number"], wanted)


def test_another_file_is_refused_and_the_right_one_is_found_in_a_zip(file, opened, tmp_path):
    other = blocks()
    other["HIVBySingleAge MV2"][30][-1] += 1
    path, _ = file_of(tmp_path, other)
    both = builder.zipped({"a.PJNZ": path.read_bytes(), "b.PJNZ": file[0].read_bytes()})
    (tmp_path / "regions.zip").write_bytes(both)
    for projection in (opened, as_format_2(opened), scenarios.duplicate(opened, "Copy")):
        with pytest.raises(InputError, match=r"Essai.PJNZ: .* did not come from this file"):
            write_back(projection, path)
        copy = write_back(projection, tmp_path / "regions.zip")
        assert members(copy.data) == members(file[0].read_bytes())
    with pytest.raises(InputError, match="no record of a Spectrum file"):
        write_back(builder.original()[0], path)


def test_the_command(file, opened, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C")
    (tmp_path / "in.PJNZ").write_bytes(original := file[0].read_bytes())
    (tmp_path / "out.PJNZ").write_bytes(original)
    spectrum_py.save(opened.with_values(total_fertility=4.25).with_title("New"), "a.spectrum")
    command = ["convert", "a.spectrum", "--into", "in.PJNZ", "-o"]
    for name, cause in (("./in.PJNZ", "a file that is read"), ("out.zip", "must end in .PJNZ")):
        assert main([*command, name]) == 1 and cause in capsys.readouterr().err
    assert main([*command, "out.PJNZ"]) == 0
    said = capsys.readouterr().err
    assert "Written\n  - Total fertility rate (TFR) (1980–1995)\nNot written\n  - Title" in said
    assert spectrum_py.load("out.PJNZ")["total_fertility"][0] == 4.25
    assert [(tmp_path / n).read_bytes() for n in ("in.PJNZ", "out.PJNZ.bak")] == [original] * 2
