from itertools import product

import pytest

from spectrum_py import InputError, new_projection, run

YEARS = range(1970, 1981)


@pytest.fixture
def upd(tmp_path):
    """1,000 people at each age. One in 100 dies each year, and 10 men aged 20–24 arrive."""
    cells = list(product((1, 2), range(81)))
    sections = {
        "header": ["Country=Somalia", "RevisionYear=2022"],
        "basepop": ["year,sex,age,value", *(f"1970,{sex},{age},1000" for sex, age in cells)],
        "lfts": ["year,sex,age,lx,ex,Sx"]
        + [
            f"{y},{s},{a},,,{0.8 if a == 81 else 0.99}"
            for y, s, a in product(YEARS, (1, 2), range(82))
        ],
        "tfr": ["year,value", *(f"{year},3.5" for year in YEARS)],
        "srb": ["year,value", *(f"{year},100" for year in YEARS)],
        "pasfrs": ["year,age,value", *(f"{y},{a},{1 / 35}" for y in YEARS for a in range(15, 50))],
        "migration": ["year,sex,age,value"]
        + [f"{y},{s},{a},{10 * (s == 1 and a == 22)}" for y in YEARS for s, a in cells],
    }
    text = "".join(
        "\n".join([f"<{name}>", *rows, f"</{name}>\n"]) for name, rows in sections.items()
    )

    def write(old="", new=""):
        (tmp_path / "somalia.upd").write_text(text.replace(old, new))
        return tmp_path / "somalia.upd"

    return write


def test_a_country_that_easyproj_lacks_by_hand(upd):
    results = run(new_projection("Somalia", 1970, 1990, data=upd()))
    assert results.series("births")[1] == pytest.approx(35 * 995 * 0.1)
    assert results.series("population", "male", "20-24")[1] == pytest.approx(5 * 990 + 10)
    assert results.projection["population_date"] == "year-end"
    assert "somalia.upd" in results.projection.sources["migration"]


def test_a_first_year_between_its_populations_is_projected(upd):
    later = new_projection("SOM", 1972, 1980, data=upd())
    assert later["base_population"][1, 40] == round(1000 * 0.99**2)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1975,3.5", "1975,high", r"somalia.upd: line \d+: “1975,high” is not a row of <tfr>"),
        ("1973,2,40,,,0.99\n", "", "<lfts> lacks some rows of 1973"),
        ("<srb>", "<other>", "<srb> is missing"),
        ("Country=Somalia", "Country=Kenya", "for Kenya, but"),
    ],
)
def test_a_wrong_file_is_refused_with_its_place(upd, old, new, cause):
    with pytest.raises(InputError, match=cause):
        new_projection("SOM", data=upd(old, new))


def test_it_cannot_start_before_its_first_population(upd):
    with pytest.raises(InputError, match="first population is of 1970"):
        new_projection("SOM", 1960, 1980, data=upd())
