from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py import engine
from spectrum_py.demography.components import Demography, project
from spectrum_py.errors import InputError
from spectrum_py.formats.projection_file import read_projection, write_projection
from spectrum_py.projection import INPUTS
from spectrum_py.projection.model import same
from spectrum_py.scenarios import change_years, create


@pytest.fixture(scope="module")
def own():
    """1990 to 2000, with the user's own demography, curve and programme."""
    return (
        create("Province", 1990, 2000)
        .with_values(
            base_population=np.tile(np.linspace(9000, 100, 81), (2, 1)),
            total_fertility=np.linspace(6, 5, 11),
            prevalence=[1, *[np.nan] * 9, 12],
            art_percent=np.linspace(10, 30, 11),
            tb_incidence=np.linspace(3, 4, 11),
        )
        .with_source("base_population", "Census of 1990")
    )


def test_the_same_years_change_nothing(own):
    assert change_years(own, 1990, 2000) == own


def test_new_years_are_filled_by_the_kind_of_input(own):
    longer = change_years(own, 1988, 2002)
    edges = [0, 1, -2, -1]
    assert longer["total_fertility"][edges].tolist() == [6, 6, 5, 5]
    assert longer["art_percent"][edges].tolist() == [0, 0, 30, 30]
    assert np.isnan(longer["prevalence"][edges]).all()
    assert same(longer["incidence_sex_ratio"], create("", 1988, 2002)["incidence_sex_ratio"])


def test_an_untouched_easyproj_becomes_the_easyproj_of_the_new_years():
    for years in [(1970, 2050), (2005, 2010), (2030, 2100)]:
        moved = change_years(create("", 1990, 2020, "BWA", "low"), *years)
        assert same(moved.values, create("", *years, "BWA", "low").values)


@pytest.mark.parametrize("variant", ["medium", None], ids=["edited", "a Spectrum file"])
def test_a_countrys_own_figures_follow_the_uns_trends(variant):
    un = create("", 1980, 2050, "KEN")
    own = replace(create("", 1990, 2020, "KEN"), variant=variant)
    own = own.with_values(
        total_fertility=1.2 * own["total_fertility"],
        life_expectancy=own["life_expectancy"] - 3,
        migration=7,
    )
    longer = change_years(own, 1980, 2050)
    assert longer["total_fertility"] == pytest.approx(1.2 * un["total_fertility"])
    assert longer["life_expectancy"] == pytest.approx(un["life_expectancy"] - 3)
    assert longer["mortality_pattern"] == pytest.approx(un["mortality_pattern"])
    assert (longer["migration"] == 7).all()


spans = st.tuples(st.integers(1975, 2010), st.integers(1, 20)).map(lambda s: (s[0], sum(s)))


@given(st.lists(spans, min_size=1, max_size=3))
def test_whatever_the_years_pass_through_every_entry_comes_back(own, journey):
    moved = own
    for years in [*journey, (1990, 2000)]:
        moved = change_years(moved, *years)
    assert same(moved.values, own.values)
    assert moved.sources["base_population"].startswith("Census of 1990")


def test_shelved_years_survive_a_save_and_leave_no_trace_once_back(own, tmp_path):
    write_projection(change_years(own, 1994, 1996), tmp_path / "a.spectrum")
    assert change_years(read_projection(tmp_path / "a.spectrum"), 1990, 2000) == own


def test_an_edited_base_population_is_kept_under_its_year(own):
    census = change_years(own, 1995, 2000).with_values(base_population=777)
    assert (
        change_years(change_years(census, 1990, 2000), 1995, 2000)["base_population"] == 777
    ).all()


def test_a_later_first_year_starts_from_the_projections_own_results(own):
    later = change_years(own, 1998, 2000)
    with_aids = engine.outcome(own).population[8, ..., 0]
    assert later["base_population"] == pytest.approx(with_aids, abs=0.5)
    assert later["base_population"].sum() < 0.999 * project(Demography.of(own))[8].sum()
    assert "1998: this projection's own result" in later.sources["base_population"]


def test_an_earlier_first_year_is_scaled_back_and_says_so(own):
    earlier = change_years(own, 1980, 2000)
    reached = project(Demography.of(earlier))[10].sum()
    assert reached == pytest.approx(own["base_population"].sum(), rel=1e-3)
    assert "1980: a rough estimate" in earlier.sources["base_population"]


def test_an_empty_projection_can_change_its_years():
    assert change_years(create("", 1990, 2000), 1995, 2030) == create("", 1995, 2030)


def test_every_yearly_input_moves(own):
    yearly = [name for name, entry in INPUTS.items() if entry.yearly and not entry.read]
    lacking = {name: max(INPUTS[name].minimum, 1) for name in yearly if own[name] is None}
    full = own.with_values(**lacking)
    moved = change_years(full, 1985, 1995)
    for name in yearly:
        assert moved[name].shape[-1] == 11
        assert same(moved[name][..., 5:], full[name][..., :6])


def test_years_in_the_wrong_order(own):
    with pytest.raises(InputError, match="must come after"):
        change_years(own, 2000, 1990)
