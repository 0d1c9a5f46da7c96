"""A projection run by leapfrog, which the tests and benchmarks compare the CD4 method with.

leapfrog reads raw memory, and checks no shape or index. Its axes run stage, age, sex, year.
"""

from typing import Any

import leapfrog_py
import numpy as np

from spectrum_py import Projection, engine
from spectrum_py.ages import Array
from spectrum_py.cd4.adults.rates import eligible_stage, incidence_ratios
from spectrum_py.cd4.coverage import Programmes
from spectrum_py.cd4.people import STEPS
from spectrum_py.demography.components import Demography
from spectrum_py.projection.curves import complete_curve

Parameters = dict[str, Any]

#: Our inputs, set to the only way in which leapfrog works.
ITS_OPTIONS = {
    "cd4_art_percent_of": "same_year",
    "cd4_art_stops_from": 2101,
    "cd4_art_allocation": "weighted",
    "cd4_eligible_from": np.nan,
    "cd4_art_median_count": np.nan,
    "cd4_retention_applies": "numbers",
    "cd4_postnatal_options": "left_out",
    "cd4_infection_timing": "spread",
    "cd4_injecting_share": 0,
    "cd4_child_trend_applies": "on_art",
}
_WHOLE_NUMBERS = (
    *("artcd4elig_idx", "art15plus_isperc", "PMTCT_input_is_percent", "hc_art_elig_age"),
    *("hc_art_elig_cd4", "hc_art_isperc", "hc_art_is_age_spec", "cotrim_val_is_percent"),
    *("mat_prev_input", "pbfw_prep_is_percent"),
)
# It asks for these too, though they serve options that are switched off.
_IDLE = (
    *("transmission_rate_hts", "pwid_prop_hivpop", "pwid_sex_ratio", "patients_reallocated"),
    *("infant_pop", "mat_hiv_births", "prop_lt200", "prop_gte350", "fert_infections"),
    *("fert_hivnpop", "total_births", "mat_prev_input", "pbfw_prep_is_percent"),
)


def _by_single_age(table: Array) -> Array:
    """(sex, age group, ...) to (..., age, sex)."""
    return np.repeat(table, (10, 10, 10, 36), axis=1).T


def _adults(projection: Projection, programmes: Programmes) -> Parameters:
    initial = projection["cd4_initial_stage"]
    excess = projection["cd4_excess_mortality"]
    art = (programmes.male_art, programmes.female_art)
    is_percent = np.array([coverage.is_percent for coverage in art])
    on_art = np.vstack([coverage.values for coverage in art]) / np.where(is_percent, 100, 1)
    leaving_in_a_step = -np.expm1(-projection["cd4_progression"] / STEPS)
    return {
        "incrr_age": incidence_ratios(projection)[..., 0].T,
        "incrr_sex": projection["incidence_sex_ratio"],
        "cd4_initdist": _by_single_age(initial / initial.sum(axis=-1, keepdims=True)),
        "cd4_prog": _by_single_age(leaving_in_a_step * STEPS),
        "cd4_mort": _by_single_age(projection["cd4_mortality"]),
        "scale_cd4_mort": int(projection["cd4_untreated_mortality"] == "falls"),
        "cd4_nonaids_excess_mort": _by_single_age(excess[:, 0]),
        "art_nonaids_excess_mort": _by_single_age(np.repeat(excess[:, 1, ..., None], 3, axis=-1)),
        "art_mort": _by_single_age(np.moveaxis(projection["cd4_art_mortality"], 1, -1)),
        "artmx_timerr": projection["cd4_art_mortality_trend"][[0, 0, 1]],
        "h_art_stage_dur": (0.5, 0.5),
        "art15plus_num": on_art,
        "art15plus_isperc": is_percent,
        "artcd4elig_idx": eligible_stage(projection["cd4_art_threshold"]),
        "art_alloc_mxweight": projection["cd4_art_priority"] / 100,
        "art_dropout_rate": -np.log1p(-projection["cd4_art_dropout"] / 100),
        "art_dropout_recover_cd4": int(projection["cd4_after_dropout"] == "higher"),
        "fert_rat": np.repeat(projection["cd4_fertility_by_age"], 5, axis=0),
        "cd4fert_rat": projection["cd4_fertility_by_stage"],
        "frr_art6mos": np.repeat(projection["cd4_fertility_on_art"], 5),
        "frr_scalar": projection["cd4_fertility_factor"],
    }


#: leapfrog lists options A and B first, then nevirapine, dual ARV and the three starts of ART.
_THEIR_ORDER = [2, 3, 0, 1, 4, 5, 6]
_NEVIRAPINE, _ART_BEFORE, _ART_LATE = 2, 4, 6
_LASTING_REGIMENS = [0, 1, 4, 5, 6]
#: Each adult CD4 stage's row among under 200, 200–350 and over 350.
_LEVEL_OF_STAGE = [2, 2, 1, 1, 0, 0, 0]
#: The top of each CD4 stage but the first: a percentage under age 5, then a count.
_YOUNG_TOPS, _OLDER_TOPS = np.array([30, 25, 20, 15, 10, 5]), np.array([1000, 750, 500, 350, 200])


def _transmission(projection: Projection) -> Parameters:
    """As (..., 2): at birth, then in a month of breastfeeding."""
    birth = projection["cd4_birth_transmission"] / 100
    monthly = projection["cd4_breastfeeding_transmission"] / 100
    untreated = np.stack([birth[_LEVEL_OF_STAGE], monthly[_LEVEL_OF_STAGE]], axis=1)
    incident = [birth[3], projection["cd4_incident_transmission"] / 100]
    treated = np.zeros((7, 7, 2))
    treated[..., 0] = birth[4:][_THEIR_ORDER]
    treated[:, _NEVIRAPINE:, 1] = monthly[3:]
    return {
        "vertical_transmission_rate": np.vstack([untreated, incident]),
        "PMTCT_transmission_rate": treated,
    }


def _mothers(projection: Projection, programmes: Programmes) -> Parameters:
    years = len(projection.years)
    # Despite its name: the share retained at delivery, then the two monthly drop-out rates.
    dropout = np.zeros((7, 3, years))
    dropout[:, 0] = 1
    dropout[_ART_BEFORE:_ART_LATE, 0] = projection["cd4_pmtct_retention"] / 100
    dropout[_LASTING_REGIMENS, 1:] = projection["cd4_pmtct_dropout"] / 100
    without_arvs, on_arvs = projection["cd4_not_breastfeeding"] / 100
    return {
        "PMTCT": programmes.pmtct.values[_THEIR_ORDER],
        "PMTCT_input_is_percent": programmes.pmtct.is_percent,
        "PMTCT_dropout": dropout,
        "abortion": np.array([projection["cd4_abortion"] / 100, np.ones(years)]),
        "breastfeeding_duration_no_art": without_arvs,
        "breastfeeding_duration_art": on_arvs,
    }


def _natural_history(projection: Projection) -> Parameters:
    initial = projection["cd4_child_initial_stage"]
    young, older = np.zeros((7, 2, 2)), np.zeros((6, 1, 2))
    young[:-1] = projection["cd4_young_progression"].T
    older[:-1, 0] = projection["cd4_older_progression"].T
    trend = np.repeat(projection["cd4_child_art_mortality_trend"], (5, 10), axis=0)

    def by_single_age(table: Array, ages_in_group: tuple[int, ...]) -> Array:
        """(kind, age group, stage) to (stage, kind, age)."""
        return np.repeat(table, ages_in_group, axis=1).transpose(2, 0, 1)

    return {
        "hc1_cd4_dist": initial / initial.sum(),
        "hc1_cd4_prog": young,
        "hc2_cd4_prog": older,
        "hc1_cd4_mort": by_single_age(projection["cd4_young_mortality"], (3, 2)),
        "hc2_cd4_mort": by_single_age(projection["cd4_older_mortality"][:, None], (10,)),
        "hc1_art_mort": by_single_age(projection["cd4_young_art_mortality"], (1, 2, 2)),
        "hc2_art_mort": by_single_age(projection["cd4_older_art_mortality"], (5, 5)),
        "hc_art_mort_rr": trend.swapaxes(0, 1)[[0, 0, 1]],
        "hc_nosocomial_infections_by_age": np.repeat(
            projection["cd4_child_other_infections"] / 5, 5, axis=0
        ),
    }


def _eligible_stage(threshold: Array, tops: Array) -> Array:
    """The highest CD4 stage that is wholly below the threshold; any stage, above the first top."""
    return np.where(threshold > tops[0], 0, 1 + (threshold[..., None] < tops).sum(axis=-1))


def _treatment(projection: Projection, programmes: Programmes) -> Parameters:
    threshold = projection["cd4_child_threshold"]
    young = _eligible_stage(threshold[:3], _YOUNG_TOPS)
    older = _eligible_stage(threshold[3:], _OLDER_TOPS)
    art, cotrimoxazole = programmes.child_art, programmes.cotrimoxazole
    return {
        "hc_art_elig_age": np.minimum(projection["cd4_child_eligible_age"] // 12, 15),
        "hc_art_elig_cd4": np.repeat(np.vstack([young, older]), (1, 2, 2, 10), axis=0),
        "hc_art_init_dist": projection["cd4_child_art_start"],
        "hc_art_val_total": art.values[0] / np.where(art.is_percent, 100, 1),
        "hc_art_val": art.values[1:],
        "hc_art_isperc": art.is_percent,
        "hc_art_is_age_spec": art.values[1:].any(axis=0),
        "hc_art_ltfu": projection["cd4_child_art_dropout"] / 100,
        "cotrim_val": cotrimoxazole.values[0] / np.where(cotrimoxazole.is_percent, 100, 1),
        "cotrim_val_is_percent": cotrimoxazole.is_percent,
        "cotrim_effect": projection["cd4_cotrimoxazole_effect"] / 100,
    }


def _demography(projection: Projection) -> Parameters:
    demography = Demography.of(projection)
    return {
        "projection_start_year": projection.first_year,
        "projection_period": "calendar" if demography.year_end else "midyear",
        "basepop": demography.base_population.T,
        "Sx": demography.survival.T,
        "netmigr_adj": demography.migrants.T,
        "asfr": demography.fertility.T,
        "hc_age_specific_fertility_rate": demography.fertility.T,
        "tfr": demography.fertility.sum(axis=1),
        "births_sex_prop": demography.birth_shares.T,
    }


def _options(projection: Projection) -> Parameters:
    start_rate, years = projection["cd4_art_start_rate"], len(projection.years)
    adherence, on_prep = projection["cd4_prep_adherence"] / 100, projection["cd4_prep_years"]
    return dict.fromkeys(_IDLE, np.zeros(35 * years)) | {
        "incidinput": complete_curve(projection, "incidence").values[-years:] / 100,
        "hts_per_year": STEPS,
        "incidence_model_choice": 0,
        "pIDX_INCIDPOP": 15,
        "pAG_INCIDPOP": 35,
        "epidemic_start_hts": 0,
        "initial_incidence": 0.0,
        "relative_infectiousness_art": 1 - projection["cd4_art_infectiousness_reduction"] / 100,
        "pwid_hivpos_nonaids_mortality": 0.0,
        "art_entry_option": int(not np.isnan(start_rate).all()),
        "art_initiation_rate": np.nan_to_num(start_rate) / 100,
        "pbfw_prep_clients": projection["cd4_prep_number"],
        "pbfw_prep_adherence_daily_oral": adherence[0],
        "pbfw_prep_adherence_injectable": adherence[1],
        "pbfw_prep_person_years_daily_oral": on_prep[0],
        "pbfw_prep_person_years_injectable": on_prep[1],
        "pbfw_prep_client_incidence_ratio": projection["cd4_prep_risk_ratio"],
    }


def _first_step(coverage: Array) -> int:
    return int(np.argmax(np.append(coverage.any(axis=0), True)))


def parameters_of(projection: Projection, **changes: Any) -> Parameters:
    """For a projection on the CD4 method that is driven by incidence and starts without HIV."""
    programmes = Programmes.of(projection)
    found = _demography(projection) | _options(projection) | _transmission(projection)
    found |= _natural_history(projection)
    for part in (_adults, _mothers, _treatment):
        found |= part(projection, programmes)
    # Adult ART looks two years back, and child ART one.
    found["t_ART_start"] = max(
        _first_step(found["art15plus_num"] + found["art_initiation_rate"]), 2
    )
    found["hc_art_start"] = max(_first_step(found["hc_art_val_total"] + found["hc_art_val"]), 1)
    return {
        name: np.array(value, np.int32 if name in _WHOLE_NUMBERS else float, order="F")
        if np.ndim(value)
        else value
        for name, value in (found | changes).items()
    }


def run_bare(parameters: Parameters, years: range) -> dict[str, Array]:
    return leapfrog_py.run_model(parameters, "Spectrum", years)


def run(projection: Projection, **changes: Any) -> dict[str, Array]:
    """Four of `Outcome`'s arrays, as (year, sex, age)."""
    counts = run_bare(parameters_of(projection, **changes), projection.years)
    on_art = [counts[f"{group}_artpop"].sum(axis=(0, 1)) for group in ("hc1", "hc2", "h")]
    return {
        "hiv_population": counts["p_hivpop"].T,
        "new_infections": counts["p_infections"].T,
        "aids_deaths": counts["p_hiv_deaths"].T,
        "on_art": np.concatenate(on_art).T,
    }


def gaps(projection: Projection) -> dict[tuple[str, str], Array]:
    """Ours over leapfrog's, less 1, by year. Zero where leapfrog has under 200 people."""
    projection = projection.with_values(**ITS_OPTIONS)
    ours = engine.outcome(projection)
    # leapfrog lets cotrimoxazole cover over 100% of the need, so both are given the same share.
    covered = (ours.on_cotrimoxazole / np.maximum(ours.cotrimoxazole_need, 1e-30))[:, 0]
    theirs = run(projection, cotrim_val=covered, cotrim_val_is_percent=np.ones(len(covered)))
    found = {}
    for name, counts in theirs.items():
        for label, ages in (("15+", slice(15, None)), ("0-14", slice(15))):
            mine, other = (
                getattr(ours, name)[:, :, ages].sum((1, 2, 3)),
                counts[:, :, ages].sum((1, 2)),
            )
            found[name, label] = np.where(other >= 200, mine / np.maximum(other, 1) - 1, 0)
    return found
