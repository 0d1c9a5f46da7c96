import numpy as np
import pytest

from spectrum_py import InputError, new_projection, run, scenarios
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.demography.un_data import read_country
from spectrum_py.demography.un_mortality import survival_from_rates
from spectrum_py.projection.curves import with_points

CURVE = {1980: 0, 1990: 3.5, 1996: 4.5, 2010: 3}


def un_in_2000(iso3):
    return life_expectancy(survival_from_rates(read_country(iso3).death_rates), axis=1)[:, 5].mean()


def checks(projection):
    return {warning.check for warning in run(projection).warnings}


def test_aids_deaths_are_counted_once():
    twice = with_points(new_projection("HTI", 1970, 2005), "prevalence", CURVE)
    once = new_projection("HTI", 1970, 2005, prevalence=CURVE)
    assert run(twice).series("life_expectancy")[30] < un_in_2000("HTI") - 3
    assert run(once).series("life_expectancy")[30] == pytest.approx(un_in_2000("HTI"), abs=0.7)
    assert "mortality_unlike_un" in checks(twice) - checks(once)
    assert scenarios.with_mortality_matched(twice)["life_expectancy"] == pytest.approx(
        once["life_expectancy"]
    )


def test_years_before_the_epidemic_keep_the_uns_mortality():
    solved, un = (new_projection("HTI", 1970, 2005, prevalence=c) for c in (CURVE, None))
    assert solved["life_expectancy"][:, :11] == pytest.approx(un["life_expectancy"][:, :11])


def test_art_that_is_not_entered_yet_does_not_lower_later_mortality():
    solved, un = (new_projection("HTI", prevalence=curve) for curve in (CURVE, None))
    assert solved["life_expectancy"][:, -1] == pytest.approx(un["life_expectancy"][:, -1])


def test_it_needs_a_country():
    with pytest.raises(InputError, match="no country"):
        scenarios.with_mortality_matched(scenarios.create("", 1990, 2000))


def test_rwandas_genocide_is_named_until_it_is_entered():
    rwanda = new_projection("RWA", 1990, 2000)
    assert any("1994" in warning for warning in run(rwanda).warnings)
    lowered = np.where(np.isin(rwanda.years, (1994, 1995)), 15, rwanda["life_expectancy"])
    assert "missed_catastrophe" not in checks(rwanda.with_values(life_expectancy=lowered))
    assert "missed_catastrophe" not in checks(new_projection("RWA", 2000, 2010))
