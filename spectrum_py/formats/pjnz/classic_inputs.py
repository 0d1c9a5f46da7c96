"""The classic method's inputs, from a .DP file's inputs and stored results.

Each function gives one part, so that a block that cannot be read costs only its own part.
"""

from typing import Any

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, Array, sum_groups
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.given_curves import start_of
from spectrum_py.formats.pjnz import stored
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION

Values = dict[str, Any]

#: The manual's presets that come nearest to Spectrum's CD4 model.
PRESETS = {"adult_progression": ADULT_PROGRESSION["slow"], "art_survival": 98.0}
_PRE_TREATMENT = 2000


def prevalence(dp: DP) -> Values:
    """The stored prevalence: the file's incidence input is not always what Spectrum used."""
    curve = stored.adult_prevalence(dp)
    if not np.nansum(curve):
        raise InputError(_("the file's stored results have no adults with HIV"))
    start = start_of(dict(zip(dp.years, curve.tolist(), strict=True)))
    return {
        "prevalence": curve.round(9),
        "driver": "prevalence",
        "prevalence_includes_art": True,
        "epidemic_start": start or int(min(dp.option("FirstYearOfEpidemic", 1980), dp.first_year)),
    }


def epidemic(dp: DP) -> Values:
    """EPP's word for it, if EPP gave the curve. Else generalised if prevalence ever passes 1%."""
    block = dp.find("EpidemicTypeFromEPP") if dp.option("IncidenceOptions", 1) == 1 else None
    word = block.text().upper() if block else ""
    if word.startswith(("GEN", "CON")):
        generalised = word.startswith("GEN")
    else:
        generalised = bool((stored.adult_prevalence(dp) > 1).any())
    return {"epidemic": "generalised" if generalised else "concentrated"}


def patterns(dp: DP) -> Values:
    """Both blocks contain ratios of incidence, whatever their labels say."""
    by_age = dp.yearly("DistOfHIV", (1, 2), 2 * stored.GROUPS).reshape(2, stored.GROUPS, -1)[:, 3:]
    filled = np.flatnonzero(by_age[:, :7].any(axis=1).all(axis=0))
    if len(filled):  # Years before the epidemic may be all zeros: they take the nearest pattern.
        by_age = by_age[..., filled[np.abs(np.arange(len(dp.years))[:, None] - filled).argmin(1)]]
    return {
        "pattern_kind": "incidence",
        "incidence_ratios": by_age,
        "incidence_sex_ratio": _sex_ratio(dp),
    }


def _sex_ratio(dp: DP) -> Array:
    """Version 5.8 keeps a row for each pattern, and names the one in use."""
    if dp.has("HIVSexRatio") or not dp.has("SexRatioByEpidPatt"):
        return dp.yearly("HIVSexRatio", rows=1)[0]
    rows, chosen = dp.yearly("SexRatioByEpidPatt"), dp.block("IncEpidemicRGIdx")
    if chosen.number() not in range(len(rows)):
        raise chosen.error(_("it names no pattern of incidence"))
    return rows[int(chosen.number())]


def _numbers(name: str, people: Array) -> Values:
    return {f"{name}_number": np.maximum(people, 0).round(1), f"{name}_unit": "number"}


def adult_art(dp: DP) -> Values:
    """Stored numbers: a percentage entered is of those eligible by CD4 count, not of our need."""
    on_art = stored.by_group(dp, "OnART")[:, 3:].sum(axis=(0, 1))
    return _numbers("art", on_art)


def pmtct(dp: DP) -> Values:
    """Spectrum's many regimens become the manual's best, unless most women had nevirapine alone."""
    served = dp.yearly("ChildOnPMTCT", rows=1)[0]
    need = dp.yearly("ChildNeedPMTCT", rows=1)[0]
    coverage = np.nan_to_num(stored.share(served, need)).clip(0, 100)
    regimens = dp.block("ARVRegimen", (1, 2, 3))
    # A row starts with its unit. After “no prophylaxis”, each regimen has a number and a percent.
    table = np.nan_to_num(regimens.table(len(dp.years), first_column=1))
    if len(table) < 15:
        raise regimens.error(
            _("{expected} rows are needed, not {found}").format(expected=15, found=len(table))
        )
    women = np.where(table[1:15:2] > 0, table[1:15:2], table[2:15:2] * need / 100).sum(axis=1)
    return {
        **_numbers("pmtct", served),
        "pmtct_percent": coverage.round(2),
        # Coverage carries over better than numbers, since the two methods' need differs.
        "pmtct_unit": "percent",
        "pmtct_regimen": "nevirapine" if women[0] > women[1:].sum() else "azt_nevirapine",
    }


def breastfeeding(dp: DP) -> Values:
    """Its mean length without treatment, from the share not breastfed at each two months of age."""
    weaned = dp.yearly("InfantFeedingOptions", rows=36)[:18, _before_treatment(dp)]
    months = 2 * (1 - weaned / 100).sum()
    return {"breastfeeding": "0-6" if months < 6.5 else "7-17" if months < 17.5 else "18+"}


def child_treatment(dp: DP) -> Values:
    on_art = stored.by_group(dp, "OnART")[:, :3].sum(axis=(0, 1))
    # Needing and receiving cotrimoxazole, then ART; each as both sexes, male and female.
    need, served = dp.yearly("ChildARTCalc", (2,), 12)[[0, 3]]
    return {
        **_numbers("child_art", on_art),
        "cotrimoxazole_percent": np.nan_to_num(stored.share(served, need)).clip(0, 100).round(2),
        "early_diagnosis": _infants_on_art(dp),
    }


def _infants_on_art(dp: DP) -> bool:
    if dp.has("OnARTBySingleAge"):
        return bool(dp.yearly("OnARTBySingleAge")[:3].sum() >= 1)
    return dp.has("EarlyInfantDiagnosis") and bool(dp.yearly("EarlyInfantDiagnosis").any())


def fertility_ratio(dp: DP) -> Values:
    """The ratios by age, at the level that gives Spectrum's pregnant women with HIV before ART.

    Spectrum changes its ratios by CD4 count and by a local factor, which the classic method has no
    place for.
    """
    year, entry = _before_treatment(dp), INPUTS["fertility_ratio"]
    ratios = dp.yearly("HIVTFR", (1, 2, 3, 4), 7)[:, year].clip(entry.minimum, entry.maximum)
    women, infected = (
        sum_groups(people[FEMALE, FERTILE, year])
        for people in (stored.population(dp), stored.by_single_age(dp, "HIVBySingleAge"))
    )
    births = women * dp.yearly("ASFR", rows=7, skip=1)[:, year]
    with_hiv, total = (dp.yearly(tag, rows=1)[0, year] for tag in ("ChildNeedPMTCT", "Births"))
    if min(with_hiv, total, births.sum(), *infected, *(women - infected)) > 0:
        levels = np.geomspace(0.2, 5, 400)
        weighted = levels[:, None] * ratios * infected
        shares = (weighted / (weighted + women - infected)) @ births / births.sum()
        ratios = ratios * np.interp(with_hiv / total, shares, levels)
    return {"fertility_ratio": ratios.clip(entry.minimum, entry.maximum).round(3)}


def _before_treatment(dp: DP) -> int:
    """The index of the year that is used for an input that is constant in the classic method."""
    return min(max(_PRE_TREATMENT, dp.first_year + 1), dp.last_year) - dp.first_year
