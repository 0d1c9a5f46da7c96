"""Spectrum's advanced options: progression, mortality, fertility and transmission."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.writing.edit import Edit, Writers, plain

_TRANSMISSION = "TransEffAssump"
_CUSTOM_FERTILITY = "HIVTFRCustomFlag"


def _before(edit: Edit, multiplier: str, name: str) -> Array:
    """The edited rates, as they are before Spectrum applies a multiplier of its own."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return edit.changes(name) / edit.dp.option(multiplier, 1)


def _with_stages(rates: Array, before: int = 0, after: int = 0) -> Array:
    """With the columns of the stages that Spectrum keeps and does not use."""
    return np.pad(rates, [*[(0, 0)] * (rates.ndim - 1), (before, after)], constant_values=np.nan)


def _initial_stage(edit: Edit) -> None:
    edit.put("AdultDistNewInfectionsCD4", edit.changes("cd4_initial_stage").reshape(2, -1))


def _progression(edit: Edit) -> None:
    rates = _with_stages(edit.changes("cd4_progression"), after=1)
    edit.put("AdultAnnRateProgressLowerCD4", rates.reshape(2, -1))
    edit.switch("AdultProgressRatesCustomFlag", 1)


def _mortality(edit: Edit) -> None:
    rates = _before(edit, "OffARTMortRateMultiplier", "cd4_mortality")
    edit.put("AdultMortByCD4NoART", rates.reshape(2, -1))
    edit.switch("AdultHIVMortNoARTCustomFlag", 1)


def _art_mortality(edit: Edit) -> None:
    rates = _before(edit, "MortalityRatesMultiplier", "cd4_art_mortality")
    for k, time in enumerate(("0to6", "7to12", "Gt12")):
        edit.put(f"AdultMortByCD4WithART{time}", rates[:, k].reshape(2, -1))
    edit.switch("AdultHIVMortARTCustomFlag", 1)


def _excess_mortality(edit: Edit) -> None:
    edit.put("AdultNonAIDSExcessMort", edit.changes("cd4_excess_mortality").reshape(4, -1))


def _trend(name: str, tag: str) -> Writers:
    def write(edit: Edit) -> None:
        """Layout 1 has one row for all. Any factor of Goals was added on opening, and goes."""
        own = edit.dp.yearly(tag, (1, 2))
        new, old = (
            v.reshape(-1, own.shape[1])[: len(own)] for v in (edit.changes(name), edit.old[name])
        )
        edit.put(tag, new * np.divide(own, old, out=np.ones_like(own), where=old > 0))

    return {(name,): write}


def _fertility_on_art(edit: Edit) -> None:
    ratios = edit.changes("cd4_fertility_on_art")
    edit.put("RatioWomenOnART", ratios[:1] if edit.layout("RatioWomenOnART") == 1 else ratios)
    edit.switch(_CUSTOM_FERTILITY, 1)


def _birth_transmission(edit: Edit) -> None:
    edit.put(_TRANSMISSION, edit.changes("cd4_birth_transmission")[:, None])


def _breastfeeding_transmission(edit: Edit) -> None:
    table = np.full((11, 3), np.nan)
    places = [0, 1, 2, 4, 5, 8, 9, 10], [1, 1, 2, 1, 2, 1, 1, 1]
    table[places] = edit.changes("cd4_breastfeeding_transmission")
    edit.put(_TRANSMISSION, table)


def _child_progression(edit: Edit) -> None:
    young, older = edit.changes("cd4_young_progression"), edit.changes("cd4_older_progression")
    table = np.hstack([young.reshape(2, -1), _with_stages(older, before=1)])
    edit.put("ChildAnnRateProgressLowerCD4", table)


def _child_mortality(edit: Edit) -> None:
    young, older = (
        _before(edit, "ChildOffARTMortRateMultiplier", f"cd4_{age}_mortality")
        for age in ("young", "older")
    )
    rates = np.concatenate([young, _with_stages(older, before=1)[:, None]], axis=1)
    edit.put("ChildMortByCD4NoART", rates.swapaxes(0, 1).reshape(12, 7))


def _child_art_mortality(edit: Edit) -> None:
    young, older = (
        _before(edit, "ChildMortalityRatesMultiplier", f"cd4_{age}_art_mortality")
        for age in ("young", "older")
    )
    by_time = np.concatenate([young, _with_stages(older, before=1)], axis=1)
    for rates, time in zip(by_time, ("0to6", "7to12", "GT12"), strict=True):
        edit.put(f"ChildMortByCD4WithART{time}", [rates.ravel()] * 2)
    edit.switch("ChildHIVMortARTCustomFlag", 1)


def _cotrimoxazole_effect(edit: Edit) -> None:
    untreated, first_year, later = edit.changes("cd4_cotrimoxazole_effect") / 100
    edit.put("EffectTreatChild", [[untreated] * 5, [first_year, *[later] * 4]], (1, 2))


WRITERS: Writers = {
    ("cd4_initial_stage",): _initial_stage,
    ("cd4_progression",): _progression,
    ("cd4_mortality",): _mortality,
    ("cd4_art_mortality",): _art_mortality,
    **_trend("cd4_art_mortality_trend", "MortalityRates"),
    ("cd4_excess_mortality",): _excess_mortality,
    **plain("cd4_fertility_by_age", "HIVTFR", custom=_CUSTOM_FERTILITY),
    **plain("cd4_fertility_by_stage", "FertCD4Discount", column=1, custom=_CUSTOM_FERTILITY),
    ("cd4_fertility_on_art",): _fertility_on_art,
    **plain("cd4_fertility_factor", "FRRbyLocation"),
    ("cd4_birth_transmission",): _birth_transmission,
    ("cd4_breastfeeding_transmission",): _breastfeeding_transmission,
    **plain("cd4_incident_transmission", _TRANSMISSION, [3], column=2),
    **plain("cd4_child_initial_stage", "ChildDistNewInfectionsCD4"),
    ("cd4_young_progression", "cd4_older_progression"): _child_progression,
    ("cd4_young_mortality", "cd4_older_mortality"): _child_mortality,
    ("cd4_young_art_mortality", "cd4_older_art_mortality"): _child_art_mortality,
    **_trend("cd4_child_art_mortality_trend", "ChildMortalityRates"),
    **plain("cd4_child_art_start", "ChildARTDist", custom="ChildARTDistCustomFlag"),
    ("cd4_cotrimoxazole_effect",): _cotrimoxazole_effect,
}
