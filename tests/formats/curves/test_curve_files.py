"""Spreadsheets: every way of saving one reads like the clean file, or is refused with its place."""

import datetime
import itertools

import openpyxl
import pytest

from spectrum_py import i18n, scenarios
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import read_curve_file
from spectrum_py.formats.curves.curve_preview import curve_table
from spectrum_py.formats.curves.templates import TEMPLATES, write_template
from spectrum_py.formats.io.reading import decode

CLEAN = {1990: 0.4, 1991: 1.125, 1992: 12.0}
WORKBOOK = "year,group,size_low,size_high,prevalence_low,prevalence_high\n"


@pytest.fixture(scope="module")
def benin():
    return scenarios.create("Benin", 1980, 2015, "BEN")


@pytest.fixture
def read(tmp_path, benin):
    def read(content, encoding="utf-8"):
        path = tmp_path / "curve.csv"
        if isinstance(content, str):
            path.write_bytes(content.encode(encoding))
        else:
            content.save(path := path.with_suffix(".xlsx"))
        return read_curve_file(path, benin)

    return read


def book(**sheets):
    result = openpyxl.Workbook()
    result.remove(result.active)
    for name, rows in sheets.items():
        sheet = result.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return result


def test_an_empty_margin_does_not_cost_the_bounds(read):
    given = read(",Year,Prevalence (%),Low,High\n,1990,2,1,3\n,1995,5,4,7\n").given
    assert given.bounds == {"prevalence": ({1990: 1, 1995: 4}, {1990: 3, 1995: 7})}
    assert not given.warnings


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
@pytest.mark.parametrize("name", ["Côte d’Ivoire, l’année 2010–2015", "Año, población del país"])
def test_windows_dashes_and_apostrophes_are_not_taken_for_a_macs_accents(name, encoding):
    assert decode(name.encode(encoding)) == name


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("delimiter", [";", "\t", ","])
def test_encodings_and_delimiters(read, encoding, delimiter):
    text = 'Année|Prévalence (%)\r\n1990|"0,4"\r\n1991|"1,125"\r\n1992|12\r\n'
    assert read(text.replace("|", delimiter), encoding).given.curves == {"prevalence": CLEAN}


@pytest.mark.parametrize(
    "text",
    [
        "HIV prevalence, by year\n\nYEAR, HIV Prevalence\n1990, 0.4\n\n1991, 1.125\n1992, 12\n",
        "year;prevalence\n1992;12 %\n1990;0,4%\n1991;1,125\u00a0%\n1990;0,40%\n",
        "sep=;\n;Prév. 15-49 ans;Année\n;0,4;1990\n;1,125;1991,0\n;12;1 992\n;;\nSource : EDS;;",
        "year,prevalence,comment\r1990,0.4,first\r1991,1.125\ryear,prevalence,comment\r1992,12\r",
        "Titre\n\nAnnée;1990;1991;1992;1993\nPrévalence;0,4;1,125;12;\n\n1. Provisoire",
        "Country,Indicator,1990,1991,1992\nBenin,Prevalence (men and women),0.4,1.125,12\n",
        "year,prevalence\n1990*,0.4\n1991,1.125\n1992 (est.),12\n* provisional",
        "Code,Indicator,1990,1991,1992\n204,Prevalence,0.4,1.125,12\n",
        "date,prevalence\n1990-07-01,0.4\n01/07/1991,1.125\n1992-07-01,1.2e1\n",
    ],
)
def test_habits_of_typing(read, text):
    file = read(text)
    assert file.given.curves == {"prevalence": CLEAN} and not file.warnings


def test_excel_percent_cells_dates_and_a_later_sheet(read):
    rows = [["Titre"], [], [None, "Année", "Prévalence"], [None, 1990, 0.004]]
    rows += [[None, datetime.date(1991, 7, 1), 0.01125], [None, "1992", 12]]
    content = book(Notes=[["Lisez-moi", 2024]], Données=rows)
    for cell, shown_as in {"C4": "0.0%", "C5": "0.000\\ %", "C6": '0.0"%"'}.items():
        content["Données"][cell].number_format = shown_as
    assert read(content).given.curves == {"prevalence": CLEAN}


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1990,0.4\n1991,1.125\n1992,12\n", "taken as prevalence"),
        ("year,value\n1990,0.4\n1991,1.125\n1992,12\n", "taken as prevalence"),
        ("year,prevalence\n1990,0.4\n1991,1.125\n1992,12\nMean,4.5\n", "“Mean” (row 5, column A)"),
        ("year,prevalence (EPP),prevalence\n1990,0,0.4\n1991,1,1.125\n1992,9,12", "(EPP)"),
        ("year,prevalence\n1990,0.4\n1991,1.125\n1992,12\n1993,...", "no figure for 1993"),
        ("year,sex,prevalence\n1990,women,0.4\n1991,,1.125\n1992,,12", "are for women"),
        (",,1990,1991,1992\n15-24,Prevalence,0.4,1.125,12\n", "are for ages 15–24"),
        ("year,prevalence\n1990,0.4\n1991,1.125%\n1992,12%\n", "read as 0.4%"),
    ],
)
def test_what_is_assumed_or_passed_over_is_said(read, text, warning):
    file = read(text)
    assert file.given.curves == {"prevalence": CLEAN}
    assert [warning in line for line in file.warnings] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,prevalence\n1990,1\n1990,2\n", "row 3, column B: 1990 is given twice.*row 2"),
        ("year,prevalence\n1990,1\n1991,120\n", "row 3, column B: 120 is above the maximum"),
        ("year,prevalence\n1990,1\n1991,0.l\n", "row 3, column B: “0.l” is not a number"),
        ("year,prevalence\n1990,1\n199l,2\n", "row 3, column A: “199l” is not a year"),
        ("year,prevalence\n1990,1\n,2\n", "row 3, column A: the year is missing"),
        ("year,prevalence\n1990,0,4\n", "row 2, column C: .*comma has split"),
        (",1990,1991\nprevalence,0,4,0,5\n", "row 2, column D: .*comma has split"),
        (",199O,1991,1992\nprevalence,1,2,3\n", "row 1, column B: “199O” is not a year"),
        ('year,prevalence\n1990,1,"see\n1991,2\n', "row 2: a quotation mark"),
        ("year,prevalence A,prevalence B\n1990,1,2\n", "row 1, column C: .*could both be meant"),
        ("year,incidence\n1990,12\n", "row 2, column B: an incidence of 12 is too high"),
        ("year,fertility\n1990,5\n", "“fertility” is neither HIV prevalence nor incidence"),
        ("region,year,prevalence\nA,1990,1\nB,1990,2\n", "needs a column “Population”"),
        ("region,year,prevalence,pop\nA,1990,1.5,1.2\nB,1990,2,2.3", "row 2, column D: .*whole"),
        ("year,prevalence\n1990,1\n1991*,low\n", "row 3, column B: “low” is not a number"),
        (WORKBOOK + "1990,A,10,5,1,2\n", "row 2, column C: the low value is above"),
        (WORKBOOK + "1990,A,5,10,1,\n", "row 2, column F: a number is needed"),
        (WORKBOOK + "1990,A,1%,2%,1,2\n", "not a number of people"),
        (WORKBOOK + "1990,A,1e9,1e9,50,50\n", "in 1990 the groups have 500,000,000"),
        (WORKBOOK + "2050,A,5,10,1,2\n", "no infections in the projection's years"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=f"^curve.csv: .*{message}"):
        read(text)


def test_excel_files_that_would_mislead(read):
    header = ["year", "prevalence"]
    with pytest.raises(InputError, match=r"sheet “B”, row 1.*sheet “A”.*both be meant"):
        read(book(A=[header, [1990, 1]], B=[header, [1990, 2]]))
    with pytest.raises(InputError, match="row 3, column B: the formula “=B2"):
        read(book(A=[header, [1990, 1], [1991, "=B2*2"]]))


def test_incidence_alone_drives_both_methods(read):
    applied = read("year,incidence\n1989,0\n1990,0.5\n").apply()
    assert applied["driver"] == applied["cd4_driver"] == "incidence"
    assert applied["incidence"][10] == 0.5 and applied["epidemic_start"] == 1989


def test_regions_with_merged_names_a_total_and_a_gap(read):
    file = read(
        "Région;Année;Prévalence;Population\nNord;1990;1;100 000\n;1991;2;\n;1992;3;100.000\n"
        "Sud;1990;5;300 000\nSUD;1992;7;300 000\nTotal;1990;4;400 000\n"
    )
    assert file.given.curves["prevalence"] == pytest.approx({1990: 4, 1991: 5, 1992: 6})
    assert [region.name for region in file.apply().regions] == ["Nord", "Sud"]
    assert len(file.warnings) == 3


@pytest.mark.parametrize(("prevalence", "names"), [("1.8", "AB"), ("3", "ABC")])
def test_the_nation_under_its_own_name_is_not_a_region(read, prevalence, names):
    file = read(f"region,year,prevalence,pop\nA,1990,1,100\nB,1990,2,300\nC,1990,{prevalence},400")
    assert "".join(region.name for region in file.given.regions) == names
    assert len(file.warnings) == 3 - len(names)


def test_a_stray_byte_leaves_the_other_accents_alone(read):
    text = "région;année;prévalence;pop\nLomé;1990;1;100\nKara;1990;2;300\n"
    typed_elsewhere = "Lomé;1991;1;100\nKara;1991;2;300\n"
    file = read(text.encode().decode("latin-1") + typed_elsewhere, "latin-1")
    assert [(region.name, region.years) for region in file.given.regions] == [
        ("Lomé", (1990, 1991)),
        ("Kara", (1990, 1991)),
    ]


@pytest.mark.parametrize("layout", TEMPLATES)
def test_templates_read_back_alike_in_every_form(tmp_path, benin, layout):
    curves = []
    for language, suffix in itertools.product(i18n.LANGUAGES, ("csv", "xlsx")):
        i18n.set_language(language)
        write_template(layout, path := tmp_path / f"{language}.{suffix}")
        file = read_curve_file(path, benin)
        assert (file.kind, file.warnings) == (layout, ())
        curves.append(file.given.curves)
    assert all(curve == curves[0] for curve in curves)
    assert [row[0] for row in curve_table(file).rows] == list(curves[0]["prevalence"])
