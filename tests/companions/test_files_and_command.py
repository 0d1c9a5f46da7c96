import csv
import io
import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from saved_files import lost_from

import spectrum_py
from spectrum_py import i18n, scenarios
from spectrum_py.companions import MODELS, files
from spectrum_py.companions.command import run_model
from spectrum_py.companions.demographic_impact.equations import life_expectancies
from spectrum_py.companions.report import report
from spectrum_py.content.blocks import Table
from spectrum_py.errors import InputError

HERE = Path(__file__).parent
MODES = MODELS["modes-of-transmission"]
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture(scope="module")
def results():
    projection = scenarios.create("Botswana", 1980, 2020, "BWA")
    curve = np.interp(projection.years, (1980, 2000), (0, 25))
    return spectrum_py.run(projection.with_values(prevalence=curve))


@each_model
def test_inputs_and_notes_are_saved_reopened_and_printed(model, tmp_path):
    name = next(iter(model.inputs))
    inputs = model.assumptions().with_source(name, "Enquête <b>2024</b>")
    files.write_assumptions(inputs, tmp_path / "saved.json")
    assert files.read_assumptions(tmp_path / "saved.json") == inputs
    assert run_model(model.name, tmp_path / "saved.json")[0] == run_model(model.name)[0]
    found = inputs.findings()
    assumptions = report(inputs, found)[1].blocks
    assert any("Enquête <b>2024</b>" in note for table in assumptions for note in table.notes)
    assert all(len(row) == len(table.header) for table in assumptions for row in table.rows)
    assert {page.shows for page in model.pages} <= {"", *(block.title for block in found.blocks)}


@each_model
@pytest.mark.parametrize("version", range(1, files.FORMAT_VERSION + 1))
def test_files_of_each_version_open_whole(model, version, tmp_path):
    path = HERE / f"version-{version}" / f"{model.name}.spectrum-model"
    inputs = files.read_assumptions(path, model)
    files.write_assumptions(inputs, tmp_path / "again.spectrum-model")
    assert lost_from(path, tmp_path / "again.spectrum-model") == []
    assert list(inputs.sources.values()) == ["Enquête 2024"]
    assert inputs.findings().headline


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d.update(format_version=3), "newer version"),
        (lambda d: d.update(format="other"), "not a file of a Spectrum-Py model"),
        (lambda d: d.update(model="goals"), "“goals” is not known"),
        (lambda d: d["inputs"].pop("size"), "“size” is missing"),
        (lambda d: d["inputs"].update(size=[1, 2]), "13 values are needed"),
        (lambda d: d["inputs"].update(adults="many"), "a number is needed"),
        (lambda d: d["inputs"].update(adults=-5), "below the minimum"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(tmp_path, change, reason):
    path = tmp_path / "bad.spectrum-model"
    files.write_assumptions(MODES.assumptions(), path)
    document = json.loads(path.read_bytes())
    change(document)
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"^bad.spectrum-model: .*{reason}"):
        run_model(MODES.name, path)


def test_a_file_that_the_model_has_no_use_for_is_refused():
    with pytest.raises(InputError, match="belongs to another model: Three compartments"):
        run_model(MODES.name, HERE / "version-1" / "three-compartment.spectrum-model")
    with pytest.raises(InputError, match="no table of inputs"):
        run_model("three-compartment", HERE / "risk-groups.csv")
    with pytest.raises(InputError, match="The models are: modes-of-transmission"):
        run_model("goals")


@pytest.mark.parametrize("model", [m for m in MODELS.values() if m.table], ids=lambda m: m.name)
@pytest.mark.parametrize(("suffix", "language"), [(".xlsx", "en"), (".csv", "fr")])
def test_a_table_goes_through_a_spreadsheet_in_either_language(model, tmp_path, suffix, language):
    name = model.table.columns[0]
    inputs = model.assumptions()
    edited = inputs.with_values(**{name: inputs[name] * 1.5})
    i18n.set_language(language)
    files.write_table(edited, tmp_path / f"table{suffix}")
    i18n.set_language("en")
    read = files.read_table(inputs, tmp_path / f"table{suffix}")
    for column in model.table.columns:
        assert read[column] == pytest.approx(edited[column], nan_ok=True)


def test_a_countrys_sheet_leaves_nothing_of_the_example(tmp_path):
    warnings = []
    rows = rows_of(run_model(MODES.name, HERE / "risk-groups.csv", warnings.append)[0])
    assert warnings == []
    injectors = 1500 * 0.88 * (1 - (0.12 * 0.992**10 + 0.88) ** 3)
    assert float(rows[0]["new_infections"]) == pytest.approx(injectors)
    assert sum(float(row["share"]) for row in rows) == pytest.approx(100)
    lines = (HERE / "risk-groups.csv").read_text("utf-8").splitlines()
    (tmp_path / "short.csv").write_text("\n".join(lines[:3] + lines[4:]), "utf-8")
    with pytest.raises(InputError, match=r"short\.csv: Size, Sex workers: a number is needed"):
        run_model(MODES.name, tmp_path / "short.csv")


def test_headings_are_read_in_another_language_and_without_their_unit(tmp_path, monkeypatch):
    french = {"Size": "Effectif", "Sex workers": "Professionnelles du sexe"}
    monkeypatch.setattr("spectrum_py.i18n._catalogue", lambda code: french)
    text = (HERE / "risk-groups.csv").read_text("utf-8").replace(" (%)", "", 1)
    for english, translated in french.items():
        text = text.replace(english, translated)
    (tmp_path / "fr.csv").write_text(text.replace(",", ";").replace(".", ","), "cp1252")
    clean = run_model(MODES.name, HERE / "risk-groups.csv")[0]
    assert run_model(MODES.name, tmp_path / "fr.csv")[0] == clean


@each_model
def test_the_csv_is_the_same_in_any_language(model):
    text, tables = run_model(model.name)
    assert tables and all(isinstance(table, Table) for table in tables)
    i18n.set_language("fr")
    assert run_model(model.name)[0] == text
    assert "nan" not in text and len({line.count(",") for line in text.splitlines()}) == 1


def test_the_three_compartment_csv():
    lines = run_model("three-compartment")[0].splitlines()
    assert lines[:2] == ["month,uninfected,latent,symptomatic", "0,5407,2,0"]
    assert len(lines) == 362 and lines[121].startswith("120,2113.")


def test_each_model_takes_its_figures_from_a_projection(results):
    def taken(name, year):
        return MODELS[name].assumptions().taken_from(results, year)

    modes = taken(MODES.name, 2000)
    assert modes["size"][:11].sum() == pytest.approx(results.series("population", age="15-49")[20])
    assert modes["national_prevalence"] == pytest.approx(25)
    assert "“Botswana” for 2000" in modes.sources["adults"]

    treat = MODELS["test-and-treat"].assumptions(last_year=2022).taken_from(results, 1984)
    assert treat["first_year"] == 1980  # when the projection's epidemic starts
    assert treat["population"].sum() == pytest.approx(results.series("population")[0])
    assert treat["births"][0] == results.series("births")[1]
    assert treat["observed_prevalence"][2000 - 1980] == pytest.approx(25)
    assert np.isnan(treat["observed_prevalence"][-1]) and not treat["art_access"].any()

    impact = taken("demographic-impact", 2000)
    entered = results.projection["life_expectancy"][:, 20].mean()
    assert life_expectancies(impact, 0)[0] == pytest.approx(entered, abs=0.2)
    with pytest.raises(InputError, match="does not cover 2021"):
        taken(MODES.name, 2021)
    with pytest.raises(InputError, match="takes nothing"):
        taken("three-compartment", 2000)


def test_the_command_takes_a_projection_and_says_which_year(results, tmp_path):
    spectrum_py.save(results.projection, tmp_path / "Botswana.spectrum")
    text, tables = run_model(MODES.name, tmp_path / "Botswana.spectrum")
    adults = sum(float(row["size"]) for row in rows_of(text)[:11])
    assert adults == pytest.approx(results.series("population", age="15-49")[-1])
    assert "Taken from the projection “Botswana” for 2020" in tables[0].notes


@each_model
def test_extreme_inputs_give_finite_figures_or_a_reason(model):
    random, runs = np.random.default_rng(0), 0
    numbers = [e for e in model.inputs.values() if not e.choices and not e.read]
    for _trial in range(12):
        inputs = model.assumptions()
        with suppress(InputError):
            for entry in random.choice(numbers, 2):
                limit = random.choice([entry.minimum, entry.maximum])
                inputs = inputs.with_values(**{entry.name: 0 * inputs[entry.name] + limit})
            figures = [cell for row in inputs.findings().records[1:] for cell in row]
            assert not any(np.isinf(cell) for cell in figures if isinstance(cell, float))
            runs += 1
    assert runs >= 3
