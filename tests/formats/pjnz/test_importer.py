import numpy as np
import pjnz_builder as builder
import pytest

from spectrum_py import engine
from spectrum_py.ages import sum_groups
from spectrum_py.demography.life_table import survival_ratios
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz import read_pjnz

CURVE = "1980,0.0,0.0\n1981,1.0,0.9\n"


@pytest.fixture
def blocks():
    return builder.blocks()


@pytest.fixture
def read(tmp_path):
    def read(blocks, **options):
        (tmp_path / "essai.pjnz").write_bytes(builder.pjnz(blocks, **options))
        return read_pjnz(tmp_path / "essai.pjnz")

    return read


def warned(projection, text):
    return any(text in line for line in projection.report.warnings)


def test_a_built_file_gives_back_its_projection(read, blocks):
    original, outcome = builder.original()
    projection = read(dict(reversed(blocks.items())))
    assert (projection.title, projection.country) == ("Bénin, essai", "BEN")
    assert (projection["epidemic_start"], projection["never_married"]) == (1982, 76.1)
    assert projection["orphan_method"] == "deaths"
    assert projection.sources["migration"] == "From essai.pjnz (Spectrum 5.74 Beta 3)."
    for name in ("prevalence", "incidence_ratios", "fertility_pattern", "migration"):
        np.testing.assert_allclose(projection[name], original[name], rtol=1e-4, atol=1e-3)
    np.testing.assert_array_equal(survival_ratios(projection), outcome.survival.round(6))
    np.testing.assert_allclose(
        projection.stored.series["new_infections", "female", "20-24"],
        outcome.new_infections[:, 1, 20:25, 0].sum(axis=1),
        atol=1e-5,
    )
    assert not warned(projection, "demographic inputs")


@pytest.mark.parametrize(
    ("version", "date", "known"),
    [
        ("5.562", "mid-year", True),
        ("6,13", "mid-year", True),
        ("6.2", "year-end", True),
        ("6,29 Beta 1", "year-end", True),
        ("7.01", "year-end", False),
    ],
)
def test_versions_compare_as_decimals(read, blocks, version, date, known):
    projection = read(blocks | {"ValidVers MV": [[version]]})
    assert projection["population_date"] == date
    assert warned(projection, "outside versions") != known


def test_the_older_population_layout_and_decimal_commas(read, blocks):
    years, *people = blocks.pop("BigPop MV3")
    parts = [[0] * len(years)] * 162
    blocks["BigPop MV2"] = [years, *people[:81], *parts, *people[81:], *parts]
    blocks["TFR MV"] = [["6,125"] * len(years)]
    projection = read(blocks)
    np.testing.assert_allclose(
        projection["base_population"], builder.original()[0]["base_population"]
    )
    assert (projection["total_fertility"] == 6.125).all()
    assert warned(projection, "demographic inputs give a population")


def test_an_unknown_layout_stops_the_import_only_if_it_is_demography(read, blocks):
    blocks["DistOfHIV MV9"] = blocks.pop("DistOfHIV MV2")
    projection = read(blocks)
    assert warned(projection, "<DistOfHIV MV9> has a layout")
    assert projection["pattern_kind"] == "prevalence" and projection["prevalence"][-1] > 4
    blocks["BigPop MV4"] = blocks.pop("BigPop MV3")
    with pytest.raises(InputError, match=r"^essai.pjnz: the block <BigPop MV4> has a layout"):
        read(blocks)


def test_a_row_too_few_or_a_word_is_never_read_past(read, blocks):
    with pytest.raises(InputError, match="<SurvRate MV2>: 164 rows are needed, not 163"):
        read(blocks | {"SurvRate MV2": blocks["SurvRate MV2"][1:]})
    with pytest.raises(InputError, match="<TFR MV>: a value for 1982 is missing"):
        read(blocks | {"TFR MV": [[6, 6]]})
    with pytest.raises(InputError, match="<TFR MV>: “six” is not a number"):
        read(blocks | {"TFR MV": [["six"]]})


def test_stale_results_are_pointed_out(read, blocks):
    assert not warned(read(blocks), "out of date")
    assert warned(read(blocks | {"ProjectionValid MV2": [[0]]}), "out of date")


def test_migration_shares_that_sum_to_zero(read, blocks):
    shares = np.zeros((2, 17, 16))
    shares[0, 4], shares[0, 5] = 50, -50
    blocks |= {"MigrAgeDist MV2": builder.rows(shares), "MigrRate MV2": [[10] * 16] * 2}
    np.testing.assert_array_equal(read(blocks)["migration"], shares / 10)


def test_a_file_without_aim_opens_as_demography(read, blocks):
    for tag in ("DistOfHIV MV2", "HIVBySingleAge MV2", "AidsDeathsByAge MV2", "NewInfections MV"):
        del blocks[tag]
    results = engine.run(projection := read(blocks))
    assert not projection["aim"] and results.series("population")[-1] > 5e6


@pytest.mark.parametrize("version", ["6.13", "6.29"])
def test_a_rescaled_province_meets_its_targets(read, blocks, version):
    people = builder.by_age(builder.original()[1].population)
    young_adults = np.exp(-(((np.arange(81) - 27) / 10) ** 2))[:, None]
    target = people * (1.01 + 0.03 * young_adults) ** np.minimum(np.arange(16), 10)
    blocks |= {
        "ValidVers MV": [[version]],
        "BigPop MV3": [list(builder.YEARS), *builder.rows(target)],
        "RegionalAdjustPopCBState MV": [[1]],
        "CustomPopStopRescalingYear MV": [[1990]],
    }
    projection = read(blocks, area="Littoral")
    rerun = builder.by_age(engine.outcome(projection).population)
    np.testing.assert_allclose(
        sum_groups(rerun, 1)[..., :11], sum_groups(target, 1)[..., :11], rtol=0.002
    )
    original = builder.original()[0]["migration"]
    np.testing.assert_allclose(projection["migration"][..., 11:], original[..., 11:], atol=0.01)
    assert warned(projection, "targets until 1990")
    assert "A sub-national projection, for Littoral." in projection.report.taken


def test_epp_files_under_their_folder(read, blocks):
    spt = (
        f"EPP 5.0\nBenin\n{CURVE}==\nE\\Urbain:URBAN\nPOP 1\n{CURVE}==\nE\\Rural:\nPOP 3\n{CURVE}=="
    )
    spu = f"EPP 5.1 5\nBenin\n{CURVE}==\nCOUNT 2.0\n{CURVE}==\nCOUNT 3.0\n{CURVE}==\n"
    others = {"epp/Essai.SPT": spt, "epp\\Essai.spu": spu, "__MACOSX/._Essai.DP": "x"}
    projection = read(blocks, others=others)
    assert [region.name for region in projection.regions] == ["Urbain", "Rural"]
    assert projection.curve_draws.weights.tolist() == [2, 3]
    damaged = read(blocks, others={"Essai.SPU": spu[:-5]})
    assert damaged.curve_draws is None and warned(damaged, "posterior draws could not be read")
