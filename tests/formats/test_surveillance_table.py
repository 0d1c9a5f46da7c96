from dataclasses import replace

import pytest

from spectrum_py import InputError, Projection, i18n
from spectrum_py.checks.fit import require_enough_data
from spectrum_py.formats.surveillance_table import read_surveillance_table, write_surveillance_table
from spectrum_py.projection.surveillance import Group, Observation, Turnover

BARE = Projection._build("Bénin", 1970, 2030, {})
GROUPS = (
    Group(
        "=Côte",
        (
            Observation("sentinel", "-Hôpital; 1", 1990, 1.234, 1234),
            Observation("routine", "12", 2015, 0, 20_000, used=False),
            Observation("census", "", 2015, None, 5000),
            Observation("survey", "EDS", 2012, 4.5, None, 0.4),
            Observation("incidence", "EDS", 2012, 0.25, None, 0.125),
        ),
        ((1990, 1500), (2010, 2e6)),
        True,
        0,
        Turnover(7.5, "Nord", included=False),
        1983,
    ),
    Group("Nord", percent_male=49.5, scaled_to_survey=True),
)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_saved_data_and_the_template_read_back_in_another_language(tmp_path, suffix, language):
    i18n.set_language(language)
    try:
        write_surveillance_table(data := tmp_path / f"a.{suffix}", GROUPS)
        write_surveillance_table(template := tmp_path / f"b.{suffix}", ())
    finally:
        i18n.set_language("en")
    table = read_surveillance_table(data, BARE)
    assert (table.groups, table.warnings) == (GROUPS, ())
    require_enough_data(replace(BARE, surveillance=read_surveillance_table(template, BARE).groups))


def read(tmp_path, text, projection=BARE):
    (tmp_path / "a.csv").write_bytes(text.encode("cp1252"))
    return read_surveillance_table(tmp_path / "a.csv", projection)


def test_a_teams_own_table(tmp_path):
    table = read(
        tmp_path,
        "Sérosurveillance\n\nAnnée;Type;Site;Testées;Positives;Prévalence (%);Commentaire\n"
        "2001;Sentinelle;Cotonou;1 200;;2,5 %;x\n2003;;;400;6;\n\nSource : PNLS\n",
    )
    assert table.groups == (
        Group(
            "Bénin",
            (
                Observation("sentinel", "Cotonou", 2001, 2.5, 1200),
                Observation("sentinel", "Cotonou", 2003, 1.5, 400),
            ),
        ),
    )
    assert "These columns are not used: Commentaire." in table.warnings


@pytest.mark.parametrize(
    "table",
    [
        "Provincia;Tipo;Sitio;Año;Prevalencia;Muestra;Usado\nNorte;Centinela;A;2001;4,5;300;Sí",
        "Província;Tipo;Posto;Ano;Percentagem;Testadas;Usado\nNorte;Sentinela;A;2001;4,5;300;Sim",
    ],
)
def test_a_teams_own_table_in_spanish_or_portuguese(tmp_path, table):
    english = "Region,Kind,Site,Year,Percent,N\nNorte,sentinel,A,2001,4.5,300"
    assert read(tmp_path, table).groups == read(tmp_path, english).groups


def test_one_name_in_two_spellings_is_one_region_or_site(tmp_path):
    rows = "NORD,sentinel,Hôpital,2001,4,300\nnord.,sentinel,HOPITAL,2003,5,300\n"
    known = replace(BARE, surveillance=GROUPS[1:])
    (group,) = read(tmp_path, f"Region,Kind,Site,Year,Percent,N\n{rows}", known).groups
    assert (group.name, group.percent_male) == ("Nord", 49.5)
    assert [each.name for each in group.observations] == ["Hôpital", "Hôpital"]


def test_a_note_is_skipped_in_any_column_but_a_label_on_its_own_row_is_not(tmp_path):
    table = ",Region,Kind,Year,Percent,N\n,Nord,census,2015,3,900\n,Sud\n"
    assert [group.name for group in read(tmp_path, table).groups] == ["Nord"]
    with pytest.raises(InputError, match="row 3"):
        read(tmp_path, table + ",,census,2016,9,900\n")


def test_a_total_beside_its_sites_or_regions_is_left_out(tmp_path):
    rows = (
        "Nord,sentinel,A,2001,4,300\nNord,sentinel,Total,2001,4,300\n"
        "Nord,sentinel,Total,2003,5,600\n"
        "General population,census,,2001,6,300\nNational,census,,2001,5,600\n"
    )
    table = read(tmp_path, f"Region,Kind,Site,Year,Percent,N\n{rows}")
    assert [group.name for group in table.groups] == ["Nord", "General population"]
    assert [(each.name, each.year) for each in table.groups[0].observations] == [
        ("A", 2001),
        ("Total", 2003),
    ]
    assert table.warnings == tuple(
        f"“{name}” is taken as a total and left out." for name in ("Total", "National")
    )
    alone = read(tmp_path, "Region,Kind,Year,Percent,N\nNational,census,2015,3,900\n")
    assert [group.name for group in alone.groups] == ["National"]


def test_figures_in_another_unit_are_not_taken_in_silence(tmp_path):
    proportions = "Kind,Year,Prevalence,N\ncensus,2015,0.045,400\n"
    assert "multiply the figures by 100" in read(tmp_path, proportions).warnings[0]
    assert not read(tmp_path, proportions, BARE.with_values(epidemic="concentrated")).warnings
    for heading, figure in (("Prevalence", 0.045), ("% tested", 95)):
        with pytest.raises(InputError, match=r"row 2, column C: .* 18 positive of 400 tested"):
            read(tmp_path, f"Kind,Year,{heading},N,Positive\ncensus,2015,{figure},400,18\n")
    assert read(tmp_path, "Kind,Year,Percent,N,Positive\ncensus,2015,0,400,1\n").groups
    table = read(tmp_path, "Kind,Year,Percent,N (thousands)\ncensus,2015,4.5,400\n")
    assert table.groups[0].observations[0].tested is None
    assert table.warnings == ("These columns are not used: N (thousands).",)


def test_the_template_reads_back_from_excels_windows_csv(tmp_path):
    write_surveillance_table(template := tmp_path / "b.csv", ())
    groups = read_surveillance_table(template, BARE).groups
    assert read(tmp_path, template.read_text("utf-8-sig")).groups == groups


def test_a_group_keeps_the_settings_that_the_table_omits(tmp_path):
    known = replace(BARE, surveillance=GROUPS)
    table = read(tmp_path, "Region,Kind,Year,Percent,N\nNord,census,2015,3,900\n", known)
    assert table.groups == (
        replace(GROUPS[1], observations=(Observation("census", "", 2015, 3, 900),)),
    )
    assert "=Côte" in table.warnings[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("sentinel,A,2001,140,300", "row 2: Sentinel site, A, 2001: 140 is not a percentage"),
        ("sentinel,A,2001,x,300", "row 2, column D: “x” is not a number"),
        ("sentinel,A,,4,300", "row 2, column C: a year is needed"),
        ("sentinel,,2001,4,300", "name is needed"),
        ("clinic,A,2001,4,300", "“clinic” is not one of Sentinel site"),
        ("sentinel,A,2001,4,0", "at least 1"),
        ("sentinel,A,2001,4,5,300", "a comma has split a number"),
        ("sentinel,A,2001,4,300\nsentinel,A,2001,5,300", "given twice"),
        ("", "no table of surveillance data"),
    ],
)
def test_a_bad_table_is_refused_with_the_place(tmp_path, rows, message):
    with pytest.raises(InputError, match=f"a.csv: .*{message}"):
        read(tmp_path, f"Kind,Site,Year,Percent,Tested\n{rows}\n")
