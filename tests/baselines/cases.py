"""The projections whose results are kept as baselines. Every figure here is invented."""

import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np
import pjnz_builder

import spectrum_py
from spectrum_py import cd4, scenarios
from spectrum_py.api import examples
from spectrum_py.projection.curves import with_points

YEARS = range(1984, 2013)
_PREVALENCE = {1986: 0.3, 1991: 4.2, 1996: 11, 2001: 13.4, 2006: 12.1, 2010: 11.5}
_INCIDENCE = {1985: 0.05, 1990: 1.1, 1994: 2.2, 2000: 1.4, 2012: 0.6}


def line(first, last, since=YEARS[0]):
    """A straight line from `since` to the last year. `first` and `last` may be arrays."""
    share = np.interp(YEARS, (since, YEARS[-1]), (0, 1))
    return np.multiply.outer(first, 1 - share) + np.multiply.outer(last, share)


def programme(last, years=YEARS):
    """Growth from none in 2001 to `last`. It is empty outside `years`."""
    return np.where(np.isin(YEARS, years), line(0, last, since=2001), np.nan)


def _shared_inputs():
    """What both methods use."""
    blank = scenarios.create("Invented", YEARS[0], YEARS[-1])
    by_age = np.exp(-(((np.arange(17) - 5) / 3) ** 2))
    migrants = np.outer((900, -400), by_age)
    return blank.with_values(
        base_population=np.outer((98e3, 100e3), 0.965 ** np.arange(81)),
        total_fertility=line(6.2, 4.1),
        fertility_pattern=line((14, 24, 23, 18, 12, 6, 3), (10, 27, 26, 19, 11, 5, 2)),
        sex_ratio_at_birth=line(102, 104),
        life_expectancy=line((52, 55), (61, 66)),
        mortality_pattern=blank["mortality_pattern"] ** np.linspace(1.2, 0.9, 82)[:, None],
        migration=line(migrants, -1.6 * migrants),
        epidemic_start=1983,
        prevalence_ratios=blank["prevalence_ratios"] * np.linspace(0.9, 1.2, 14)[:, None],
        prevalence_sex_ratio=line(0.8, 1.4),
        incidence_ratios=blank["incidence_ratios"] * np.linspace(1.1, 0.8, 14)[:, None],
        incidence_sex_ratio=line(0.9, 1.5),
        tb_incidence=1.9,
        latent_tb=42,
        tb_incidence_with_hiv=6.5,
        tb_art_effect=58,
        tb_country_cases=np.where(np.array(YEARS) == 2005, 31_000, np.nan),
        status_known_number=programme((9000, 110_000, 190_000), range(2004, 2008)),
        status_known_percent=programme((60, 75, 85), (2010,)),
        viral_load_tested=programme((900, 4000, 7000), range(2005, 2009)),
        viral_load_suppressed=programme((500, 3100, 5900), range(2005, 2009)),
        viral_load_threshold=line(400, 200),
        viral_load_shape=2.6,
        suppressed_percent=programme((75, 88, 92), (2011,)),
        spending_per_patient=line(150, 420),
        health_budget=line(2e7, 9e7),
        aids_admitted=55,
        days_per_patient=31,
        hospital_beds=line(6000, 9000),
        bed_occupancy=73,
        measles_coverage=line(55, 85),
        measles_efficacy=87,
        measles_fatality=2.2,
        malaria_episodes=1.7,
        malaria_fatality=0.45,
        never_married=68,
        monogamous=77,
        father_age_gap=6,
        curve_low=np.where(np.array(YEARS) == 1996, 9, np.nan),
        curve_high=np.where(np.array(YEARS) == 1996, 14, np.nan),
        spread_progression=13,
        spread_transmission=17,
        spread_fertility=11,
        spread_sex_ratio=9,
        spread_art_mortality=31,
    )


#: The other choice of each option that both methods have.
_OTHER_OPTIONS = {
    "population_date": "year-end",
    "epidemic": "concentrated",
    "orphan_method": "deaths",
    "dual_orphan_method": "couples",
    "curve_low": np.nan,
    "curve_high": np.nan,
}


def classic_by_prevalence():
    """Programmes in percent."""
    shared = with_points(_shared_inputs(), "prevalence", _PREVALENCE)
    return shared.with_values(
        art_reference_year=2004,
        adult_progression=np.outer((99, 96), 1 - np.exp(-((np.arange(1, 21) / 11) ** 2.4))),
        child_progression=95 * (1 - np.exp(-((np.arange(1, 21) / 4) ** 0.8))),
        transmission_table=shared["transmission_table"] * 0.93,
        fertility_ratio=np.linspace(1.3, 0.6, 7),
        breastfeeding="18+",
        pmtct_percent=np.nan_to_num(programme(70, range(2011))),
        art_percent=programme(65),
        art_survival=line(84, 95),
        cotrimoxazole_percent=programme(45),
        child_art_percent=programme(35),
        child_survival_cotrimoxazole=89,
        child_survival_art=92,
        child_survival_both=96,
    )


def classic_by_incidence():
    """Programmes in numbers, and the other choice of each option."""
    return with_points(classic_by_prevalence(), "incidence", _INCIDENCE).with_values(
        **_OTHER_OPTIONS,
        driver="incidence",
        pattern_kind="incidence",
        pmtct_regimen="azt_nevirapine",
        infant_feeding="exclusive",
        fertility_excludes_hiv=True,
        early_diagnosis=True,
        pmtct_unit="number",
        pmtct_number=programme(15_000),
        art_unit="number",
        art_number=programme(90_000),
        child_art_unit="number",
        child_art_number=programme(5000),
    )


def classic_with_shortcuts():
    return classic_by_prevalence().with_values(
        prevalence_includes_art=True,
        births_shortcut=True,
        vary_curve=False,
        programmes_carry_on=False,
        art_percent=np.nan_to_num(programme(65, range(2010))),
    )


@cache
def spectrum_file():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "invented.PJNZ")
        path.write_bytes(pjnz_builder.pjnz(pjnz_builder.blocks() | pjnz_builder.cd4_blocks()))
        return spectrum_py.load(path)


def cd4_by_prevalence():
    """Programmes in numbers and then in percent, with the natural history of the invented file."""
    shared = with_points(_shared_inputs(), "prevalence", _PREVALENCE)
    early, late = range(2001, 2008), range(2008, 2013)
    weaned = np.linspace((2, 10), (95, 100), 18).T
    return cd4.borrow(shared, spectrum_file()).with_values(
        cd4_art_number=programme((50_000, 80_000), early),
        cd4_art_percent=programme((55, 70), late),
        cd4_art_threshold=np.where(np.array(YEARS) < 2007, 200, 500),
        cd4_art_dropout=line(9, 3),
        cd4_pmtct_number=programme(np.arange(7, 0, -1) * 700, early),
        cd4_pmtct_percent=programme(np.arange(1, 8) * 3, late),
        cd4_pmtct_retention=line((70, 60), (90, 85)),
        cd4_pmtct_dropout=line((2, 1.2), (1.1, 0.6)),
        cd4_abortion=line(1, 3),
        cd4_not_breastfeeding=line(weaned, weaned**0.5 * 10),
        cd4_child_art_number=programme(7000, range(2001, 2005)),
        cd4_child_art_by_age=programme((4000, 2000, 1000), range(2005, 2008)),
        cd4_child_art_percent=programme(50, late),
        cd4_cotrimoxazole_number=programme(20_000, early),
        cd4_cotrimoxazole_percent=programme(60, late),
        cd4_child_art_dropout=line(10, 4),
        cd4_child_eligible_age=np.where(np.array(YEARS) < 2009, 24, 60),
        cd4_child_threshold=line((20, 20, 15, 200), (30, 25, 25, 500)),
        cd4_child_other_infections=line((60, 30, 10), (20, 10, 5)),
        cd4_fertility_factor=1.1,
        cd4_art_stops_from=2009,
        cd4_eligible_from=(2004, 2005, 2008, 2009, np.nan, 2010, 2011),
        cd4_eligible_share=(5, 20, 2, 3, 1, 4),
        cd4_art_median_count=np.where(np.array(YEARS) == 2008, 180, np.nan),
        cd4_art_start_rate=programme((9, 12), [2011]),
        cd4_art_adjustment=line((1, 1), (0.8, 0.9)),
        cd4_child_art_adjustment=line(1, 0.7),
        cd4_postnatal_number=programme((6000, 5000), early),
        cd4_postnatal_percent=programme((15, 20), late),
        cd4_postnatal_transmission=(0.3, 0.1),
        cd4_prep_number=line((0, 0), (30_000, 10_000), since=2005),
        cd4_prep_adherence=(60, 95),
        cd4_prep_years=(0.7, 1.1),
        cd4_prep_risk_ratio=1.6,
        cd4_art_infectiousness_reduction=72,
        cd4_injecting_share=line(2, 9),
        cd4_injecting_mortality=3.1,
    )


def cd4_by_incidence():
    """The other choice of each option."""
    return with_points(cd4_by_prevalence(), "incidence", _INCIDENCE).with_values(
        **_OTHER_OPTIONS,
        cd4_driver="incidence",
        cd4_untreated_mortality="fixed",
        cd4_after_dropout="same",
        cd4_art_percent_of="year_before",
        cd4_art_allocation="lowest_first",
        cd4_retention_applies="numbers",
        cd4_postnatal_options="left_out",
        cd4_infection_timing="year_end",
        cd4_child_trend_applies="all",
    )


def cd4_in_mid_epidemic():
    """The epidemic is ten years old in the first year."""
    return cd4_by_prevalence().with_values(epidemic_start=1974, vary_curve=False)


def cd4_scenario():
    """A cut that ends, and then targets."""
    cut = spectrum_py.scenario(
        cd4_by_prevalence(), 2006, until=2007, scale={"adult-art": 0.6, "child-art": 0.5}
    )
    return spectrum_py.scenario(
        cut, 2009, target={"adult-art": 80, "child-art": 70, "pmtct": 90, "transmission": 75}
    )


def new_projection(method):
    """Every default is kept, and the first year is in mid-epidemic."""
    return spectrum_py.new_projection("ZMB", 1993, 2022, prevalence=_PREVALENCE, method=method)


#: Between them, these use every input.
INVENTED = {
    "classic-by-prevalence": classic_by_prevalence,
    "classic-by-incidence": classic_by_incidence,
    "classic-with-shortcuts": classic_with_shortcuts,
    "cd4-by-prevalence": cd4_by_prevalence,
    "cd4-by-incidence": cd4_by_incidence,
    "cd4-scenario": cd4_scenario,
    "cd4-in-mid-epidemic": cd4_in_mid_epidemic,
}
CASES = {
    **INVENTED,
    "new-classic": partial(new_projection, "classic"),
    "new-cd4": partial(new_projection, "cd4"),
    "spectrum-file": spectrum_file,
    "spectrum-file-classic": lambda: spectrum_file().with_values(method="classic"),
    **{f"example-{name}": partial(spectrum_py.load, name) for name in examples()},
}
