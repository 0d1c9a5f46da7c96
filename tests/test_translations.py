"""Each catalogue is whole, and a language changes the words but never the ids or figures."""

import ast
import re
import string
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import openpyxl
import polib
import pytest
import update_translations
from grid_reading import read_grid
from update_translations import CATALOGUES, ROOT, extract, merge, source_files

import spectrum_py
from spectrum_py import api, i18n, scenarios
from spectrum_py.cli import main
from spectrum_py.companions import MODELS
from spectrum_py.demography.countries import find_country
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import read_curve_file
from spectrum_py.formats.curves.templates import TEMPLATES, write_template
from spectrum_py.formats.grids.grid_files import write_grid
from spectrum_py.formats.spreadsheets.numbers import parse_number
from spectrum_py.indicators import INDICATORS
from spectrum_py.projection import EDITORS, INPUTS
from spectrum_py.projection.curves import with_points

NBSP = "\u00a0"
PRINTF_FIELD = re.compile(r"%(?:\(\w+\))?[sr%]")
ALL_INPUTS = [*INPUTS.values(), *(e for model in MODELS.values() for e in model.inputs.values())]


@pytest.fixture(scope="module", params=CATALOGUES)
def catalogue(request):
    return polib.pofile(CATALOGUES[request.param].read_text("utf-8"))


@pytest.fixture(scope="module")
def marked():
    return extract()


@pytest.fixture
def command(capsys):
    def call(*words, language="fr", status=0):
        assert main([*map(str, words), "--language", language]) == status
        return capsys.readouterr()

    return call


def test_every_string_is_translated(catalogue, marked):
    done = {entry.msgid for entry in catalogue.translated_entries()}  # neither fuzzy nor obsolete
    assert [text for text in marked if text not in done] == [], "run tools/update_translations.py"


def test_no_entry_is_obsolete_or_there_twice(catalogue, marked):
    assert [entry.msgid for entry in catalogue if entry.obsolete or entry.msgid not in marked] == []
    assert len({entry.msgid for entry in catalogue}) == len(catalogue)


def what_code_relies_on(text):
    fields = {parts[1:] for parts in string.Formatter().parse(text) if parts[1] is not None}
    return fields, sorted(PRINTF_FIELD.findall(text)), text.count("&"), text.endswith("…")


def test_translations_keep_their_fields_mnemonics_and_ellipses(catalogue):
    keeps = what_code_relies_on
    assert [e.msgid for e in catalogue if e.msgstr and keeps(e.msgid) != keeps(e.msgstr)] == []


@pytest.mark.parametrize("catalogue", ["fr"], indirect=True)
def test_typography_is_french(catalogue):
    faults = re.compile(rf"[^{NBSP}][:;?!»]|«[^{NBSP}]|[\d}}] ?%|[“”]|\b0\.\d|\d \d{{3}}\b")
    assert [e.msgstr for e in catalogue if faults.search(PRINTF_FIELD.sub("x", e.msgstr))] == []


@pytest.mark.parametrize("catalogue", ["fr"], indirect=True)
def test_the_treatment_is_tar_and_only_the_drugs_are_arv(catalogue):
    drugs = re.compile("ARV|[Aa]ntiretroviral")
    assert [e.msgstr for e in catalogue if "ARV" in e.msgstr and not drugs.search(e.msgid)] == []


@pytest.mark.parametrize(
    ("language", "number", "country"),
    [
        ("en", "-1,234,567.5", "Germany"),
        ("fr", "-1 234 567,5", "Allemagne"),
        ("es", "-1 234 567,5", "Alemania"),
        ("pt", "-1 234 567,5", "Alemanha"),
    ],
)
def test_numbers_and_countries_follow_the_language(language, number, country):
    germany = find_country(country)
    i18n.set_language(language)
    assert (germany.iso3, germany.label) == ("DEU", country)
    assert i18n.format_number(-1234567.5, 1) == number.replace(" ", NBSP)
    assert parse_number(number) == -1234567.5
    assert parse_number(i18n.format_number(1.234, 3)) == 1.234


@pytest.mark.parametrize(
    ("name", "language"),
    [("es_MX.UTF-8", "es"), ("Portuguese_Angola", "pt"), ("fr", "fr"), ("Estonian_Estonia", "en")],
)
def test_the_systems_language_is_recognised(monkeypatch, name, language):
    monkeypatch.setenv("LC_ALL", name)
    assert i18n.system_language() == language


def test_the_tool_adds_drops_and_keeps(tmp_path, monkeypatch, capsys):
    for folder in ("spectrum_py", "ui", "projections"):
        (tmp_path / folder).mkdir()
    (tmp_path / "ui" / "a.py").write_text('N_("New " "one")\nf"{_(\'Year\')}"\n_(name)\n')
    file = tmp_path / "fr.po"
    file.write_text('msgid "Old"\nmsgstr "Vieux"\n\nmsgid "Year"\nmsgstr "Année"\n', "utf-8")
    for name, value in (("ROOT", tmp_path), ("CATALOGUES", {"fr": file}), ("ARGPARSE", ())):
        monkeypatch.setattr(update_translations, name, value)

    assert update_translations.main() == 1
    assert "ui/a.py: 'New one'" in capsys.readouterr().out
    merged = polib.pofile(file.read_text("utf-8"))
    assert [(e.msgid, e.msgstr) for e in merged] == [("New one", ""), ("Year", "Année")]
    assert merged[1].occurrences == [("ui/a.py", "")]
    assert str(merge(merged, extract())) == file.read_text("utf-8")


def escapes(node, marked, at_import=True):
    """The lines of calls that the catalogue cannot serve."""
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("_", "N_"):
        (text,) = node.args
        if isinstance(text, ast.Constant):
            unseen = text.value not in marked
        else:
            built = isinstance(text, ast.JoinedStr | ast.BinOp | ast.IfExp)
            filled = isinstance(text, ast.Call) and getattr(text.func, "attr", "") == "format"
            unseen = node.func.id == "N_" or built or filled
        # At import the language is not yet chosen.
        if unseen or (at_import and node.func.id == "_"):
            yield node.lineno
    for name, value in ast.iter_fields(node):
        later = name == "body" and isinstance(node, ast.FunctionDef | ast.Lambda)
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST):
                yield from escapes(child, marked, at_import and not later)


@pytest.mark.parametrize(
    "code",
    [
        'lambda: _(f"In {year}")',
        'lambda: _("In {year}".format(year=1))',
        'lambda: _("Year" + ending)',
        'lambda: _("Year" if one else "Years")',
        "N_(label)",
        'LABEL = _("Year")',
        'def show(label=_("Year")): ...',
    ],
)
def test_each_way_to_escape_the_catalogue_is_caught(code):
    assert list(escapes(ast.parse(code), {"Year"})) == [1]


def test_no_call_escapes_the_catalogue(marked):
    assert [
        f"{path.relative_to(ROOT)}:{line}"
        for path in source_files()
        for line in escapes(ast.parse(path.read_text("utf-8")), marked)
    ] == []


def test_every_declared_label_is_marked(marked):
    texts = [tab.label for editor in EDITORS for tab in editor.tabs]
    for entry in ALL_INPUTS:
        texts += [entry.label, entry.help, entry.unit, *entry.choices.values()]
        texts += [text for axis in entry.axes for text in (axis.label, *axis.items)]
    for indicator in INDICATORS.values():
        texts += [indicator.label, indicator.definition, indicator.unit]
    for model in MODELS.values():
        texts += [model.label, model.purpose, model.credit, model.takes, *model.cautions]
    assert {text for text in texts if re.search("[a-z]{2}", text) and text not in marked} == set()


@pytest.mark.parametrize("words", [("run", "botswana"), *(("model", name) for name in MODELS)])
def test_csv_is_the_same_in_both_languages(command, words):
    english = command(*words, "--csv", "-", language="en").out
    assert english.count("\n") > 10
    assert command(*words, "--csv", "-").out.splitlines() == english.splitlines()


@pytest.mark.parametrize("listing", ["indicators", "countries", "examples"])
def test_ids_are_the_same_in_both_languages(command, listing):
    english, french = (command(listing, language=code).out.splitlines() for code in ("en", "fr"))
    assert french != english
    assert sorted(line.split()[0] for line in french) == sorted(line.split()[0] for line in english)


def test_the_summary_has_french_words_and_numbers(command):
    def row(text, label):
        return re.split("  +", next(line for line in text.splitlines() if line.startswith(label)))

    english, french = (command("run", "botswana", language=code).out for code in ("en", "fr"))
    assert french.startswith("Chiffres clés\nBotswana · Méthode CD4")
    for label, libelle, form in (
        ("People living with HIV", "Personnes vivant avec le VIH", rf"\d+{NBSP}\d{{3}}"),
        ("HIV prevalence", "Prévalence du VIH", r"\d+,\d\d"),
    ):
        figures = row(french, libelle)[1:]
        assert re.fullmatch(form, figures[-1])
        assert figures == [f.replace(",", NBSP).replace(".", ",") for f in row(english, label)[1:]]


def test_help_and_errors_are_in_french(command, capsys):
    with pytest.raises(SystemExit):
        command("run", "--help")
    text = " ".join(capsys.readouterr().out.split())
    assert "afficher cette aide" in text
    assert "intervalles à 95 % issus" in text
    assert "arguments manquants" in command("run", status=1).err
    assert "'x' n'est pas une valeur" in command("run", "botswana", "--seed", "x", status=1).err
    assert "ouverture impossible" in command("run", "absent.spectrum", status=1).err


def test_the_workbook_has_the_same_figures_and_no_english(command, catalogue, tmp_path):
    source = tmp_path / "bénin.spectrum"
    short = scenarios.create("Bénin", 1990, 1995, "BEN").with_values(method="cd4")
    spectrum_py.save(with_points(short, "prevalence", {1990: 0, 1995: 2}), source)

    def cells(language):
        path = tmp_path / f"{language}.xlsx"
        command("run", source, "--xlsx", path, language=language)
        book = openpyxl.load_workbook(path)
        return [*book.sheetnames, *(cell for sheet in book for row in sheet.values for cell in row)]

    english, other = cells("en"), cells(catalogue.metadata["Language"])
    numbers = [[c for c in book if isinstance(c, int | float)] for book in (english, other)]
    assert numbers[0] == numbers[1] != []
    only_english = {e.msgid for e in catalogue} - {e.msgstr for e in catalogue}
    assert only_english & set(english)
    saved_notes = set(short.sources.values())  # A file's notes stay as they were written.
    assert only_english & set(other) - set(INDICATORS) - saved_notes == set()


@pytest.mark.parametrize("name", api.examples())
def test_an_example_has_french_sources_and_the_same_inputs(name):
    english = spectrum_py.load(name)
    i18n.set_language("fr")
    french = spectrum_py.load(name)
    assert french.sources.keys() == english.sources.keys()
    assert not set(french.sources.values()) & set(english.sources.values())
    np.testing.assert_array_equal(french["base_population"], english["base_population"])


@pytest.fixture(scope="module")
def benin():
    return scenarios.create("Bénin", 1980, 2020, "BEN")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("layout", TEMPLATES)
def test_a_french_template_reads_as_the_english_one_does(benin, tmp_path, layout, suffix):
    def round_trip(written_in, read_in):
        i18n.set_language(written_in)
        write_template(layout, tmp_path / f"modèle{suffix}")
        i18n.set_language(read_in)
        return read_curve_file(tmp_path / f"modèle{suffix}", benin)

    english = round_trip("en", "en")
    for found in (round_trip("fr", "fr"), round_trip("fr", "en"), round_trip("en", "fr")):
        assert found.kind == layout
        assert found.given.curves == english.given.curves
        assert len(found.given.warnings) == len(english.given.warnings)
        assert len(found.given.regions) == len(english.given.regions)


def grids():
    """The row and column labels of every kind of grid, in the current language."""
    kinds = {(entry.axes, entry.yearly): entry for entry in ALL_INPUTS if entry.axes}
    return [(e.label, e.row_labels(), e.column_labels(range(2000, 2003))) for e in kinds.values()]


def numbered(rows, columns):
    return np.arange(len(rows) * len(columns)).reshape(len(rows), -1) + 1000.25


@pytest.mark.parametrize(("language", "suffix"), [("fr", ".xlsx"), *product(CATALOGUES, [".csv"])])
def test_translated_grids_are_read_back(tmp_path, language, suffix):
    i18n.set_language(language)
    path = tmp_path / f"grille{suffix}"
    for title, rows, columns in grids():
        write_grid(path, i18n._(title), rows, columns, numbered(rows, columns))
        np.testing.assert_array_equal(
            read_grid(path, rows, columns), numbered(rows, columns), title
        )


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_grid_saved_in_one_language_is_read_in_another(tmp_path, language):
    i18n.set_language(language)
    path = tmp_path / "grille.csv"
    for (_own, *labels), (title, *saved) in zip(*i18n.in_every_language(grids)[:2], strict=True):
        write_grid(path, title, *saved, numbered(*saved))
        found = read_grid(path, *labels, translations=[saved])
        np.testing.assert_array_equal(found, numbered(*saved), title)


def test_without_translations_a_french_grid_is_read_rightly_or_refused(tmp_path):
    english, path, read = grids(), tmp_path / "grille.csv", []
    i18n.set_language("fr")
    for (title, rows, columns), (_title, *labels) in zip(grids(), english, strict=True):
        write_grid(path, title, rows, columns, numbered(rows, columns))
        try:
            found = read_grid(path, *labels)
        except InputError:
            continue
        np.testing.assert_array_equal(found, numbered(rows, columns), title)
        read.append(title)
    assert "Net migrants by age" in read


def test_borrowing_a_language_leaves_other_threads_alone():
    with ThreadPoolExecutor(1) as other:
        said = i18n.in_every_language(lambda: (i18n._("Age"), other.submit(i18n._, "Age").result()))
    assert said == [("Age", "Age"), ("Âge", "Age"), ("Edad", "Age"), ("Idade", "Age")]
    assert i18n._("Age") == "Age"
