import pytest

from spectrum_py import scenarios
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import read_curve_file
from spectrum_py.formats.curves.epp import read_epp
from spectrum_py.projection.curves import entered_points

CURVE = "1984,0.0,0.0\n1985,1.0,0.9\n1986,2.0,1.1\n"
OTHER_TABLE = "=\n1984,-1.00000,0.00000,0,0\n"
SPT = (
    f"EPP 5.0\nCôte d'Ivoire\nAGERANGE 15-49\nBASEYEAR 2009\n{CURVE}{OTHER_TABLE}==\n"
    f"Essai: 2018:\nPOP 300 INC 100.0\n{CURVE}{OTHER_TABLE}==\n"
    f"Essai: 2018\\Nord:\nPOP 200 INC 60.0\n{CURVE}{OTHER_TABLE}==\n"
    f"Essai: 2018\\Nord\\Ville é:URBAN,NO,50.0\nPOP 200 INC 60.0\nIDUMORT 2.5\n"
    f"1984,0.0,0.0,190\n1985,1.2,1.0,200\n{OTHER_TABLE}==\n"
    f"Essai: 2018\\Sud:RURAL,NO,50.0\nPOP 100 INC 40.0\n{CURVE}{OTHER_TABLE}==\n"
)
SPU = (
    f"EPP 5.1 4\nBenin\nBASEYEAR 2009\n{CURVE}==\nCOUNT 3.0\n{CURVE}==\n"
    f"COUNT 1.0\n{CURVE.replace('2.0', '4.0')}==\n"
)


@pytest.fixture
def read(tmp_path):
    def read(text, projection, name="curve.SPT"):
        (tmp_path / name).write_text(text, "utf-8-sig", newline="\r\n")
        return read_curve_file(tmp_path / name, projection)

    return read


def test_the_national_curve_and_the_undivided_regions_are_taken():
    given = read_epp(SPT, "x")
    assert given.curves["prevalence"] == {1984: 0, 1985: 1, 1986: 2}
    assert given.curves["incidence"] == {1984: 0, 1985: 0.9, 1986: 1.1}
    assert [(r.name, r.prevalence, r.population) for r in given.regions] == [
        ("Nord / Ville é", (0, 1.2), (190, 200)),
        ("Sud", (0, 1, 2), (100, 100, 100)),
    ]
    assert given.includes_art and not given.warnings


@pytest.mark.parametrize(
    "row",
    [
        "1985;1,250;0,5;275.493;;",
        "1985\t1,25\t0,5\t275 493",
        '1985,"1,25","0,5",275493',
        '"1985","1.25","0.5","275,493",""',
    ],
)
def test_a_file_saved_again_from_a_spreadsheet(row):
    given = read_epp(f"EPP 5.0\n{row}\n==\nEssai\\Nord:\n{row}\n==\n", "x")
    assert given.curves == {"prevalence": {1985: 1.25}, "incidence": {1985: 0.5}}
    assert given.regions[0].population == (275493,)


def test_an_older_file_has_prevalence_alone_and_no_art():
    given = read_epp("1984,0\n1985,1.5\n==\n", "x")
    assert given.curves == {"prevalence": {1984: 0, 1985: 1.5}}
    assert given.includes_art is False


def test_apply_replaces_the_whole_old_curve(read):
    old = read(
        "1970,0.0\n1975,1.0\n1990,9.0\n2030,9.0\n==\n", scenarios.create("", 1985, 1995)
    ).apply()
    assert entered_points(old, "prevalence") == {1970: 0, 1975: 1, 1990: 9, 2030: 9}
    new = read(SPT, old, "côte.SPT").apply()
    assert entered_points(new, "prevalence") == {1984: 0, 1985: 1, 1986: 2}
    assert (new["epidemic_start"], new["prevalence_includes_art"]) == (1984, True)
    assert (new["driver"], new["cd4_driver"]) == ("prevalence", "incidence")
    assert new.sources["prevalence"] == "EPP curves, from côte.SPT."


def test_another_country_is_pointed_out(read):
    assert not read(SPT, scenarios.create("", 1980, 1990, "CIV")).warnings
    (warning,) = read(SPT, scenarios.create("", 1980, 1990, "BEN")).warnings
    assert "Côte d'Ivoire" in warning and "Benin" in warning


def test_draws_keep_their_weights_and_supply_only_a_missing_curve(read):
    blank = scenarios.create("", 1980, 1990)
    supplied = read(SPU, blank, "draws.SPU").apply()
    assert supplied.curve_draws.weights.tolist() == [3, 1]
    assert supplied.curve_draws.prevalence.tolist() == [[0, 1, 2], [0, 1, 4]]
    assert entered_points(supplied, "prevalence")[1986] == 2
    own = blank.with_values(prevalence=7)
    kept = read(SPU, own, "draws.SPU").apply()
    assert (kept["prevalence"] == 7).all() and kept.sources == own.sources
    assert kept.curve_draws.source == "draws.SPU"


def test_missing_blocks_are_noticed():
    assert "4 draws but contains 3" in read_epp(SPU[: SPU.index("COUNT 1")], "x").warnings[0]
    assert "missing" in read_epp(SPT[: SPT.index("Essai: 2018\\Sud")], "x").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SPT[:-30], "incomplete"),
        (SPT.replace("1985,1.0,", "1985,120,"), "line 6: 120 is above"),
        (SPT.replace("1985,1.0,", "1985,x,"), "line 6: “1985,x,0.9” is not a row"),
        (SPT.replace("1986", "1985"), "line 7: the year “1985”"),
        ("1985,0,06\n1986,0,5\n==\n", "line 1"),
        (SPU.replace("COUNT 1.0\n", ""), "COUNT"),
        (SPU.replace("1986,4.0,1.1\n", ""), "years or columns differ"),
        ("a letter\n", "not an EPP file"),
    ],
)
def test_a_damaged_file_gets_its_line_and_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_epp(text, "x")
