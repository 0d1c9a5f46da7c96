"""ART, PMTCT, breastfeeding and child treatment. Each year is a number or a percentage."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.cd4_programmes import UNUSED, optional, regimen_rows
from spectrum_py.formats.pjnz.writing.edit import ANY_LAYOUT, Edit, Flags, Writers, plain

_REGIMENS = "ARVRegimen"


def _joined(edit: Edit, programme: str) -> tuple[Array, Flags]:
    """(row, year): the numbers or percentages, and which are percentages."""
    numbers, percents = (np.atleast_2d(edit[f"cd4_{programme}_{u}"]) for u in ("number", "percent"))
    return np.nan_to_num(np.fmax(numbers, percents)), ~np.isnan(percents)


def _less_moved(edit: Edit, tag: str, people: Array) -> Array:
    """(row, year): what to enter, given those whom Spectrum moves from or to another region.

    Nobody is moved in a year of percentages, or where that would leave nobody to enter.
    """
    moved = optional(edit.dp, tag, (0, 1), len(people), 0)
    cleared = (moved != 0) & ((people <= moved) | (people == 0))
    if (cleared & edit.years).any():
        edit.put_years(tag, np.where(cleared, 0, np.nan))
    return people - moved * ~cleared


def _reported(edit: Edit, who: str, factor: str, people: Array) -> Array:
    """Write the adjustment of the numbers on ART, and give the numbers to enter."""
    tag, moved = f"{who}ARTAdjFactor", f"{who}PatsAllocToFromOtherRegion"
    if edit.has_changed(factor):
        edit.put(tag, edit[factor])
    if edit.dp.option(f"{tag}Flag", 1, (0, 1)):
        return _less_moved(edit, moved, people)
    if edit.has_changed(factor):
        # The flag would bring these back into use too.
        edit.put(f"{tag}Flag", 1)
        if edit.dp.has(moved):
            edit.put(moved, np.zeros(people.shape))
    return people


def _adult_art(edit: Edit) -> None:
    values, is_percent = _joined(edit, "art")
    numbers = _reported(edit, "Adult", "cd4_art_adjustment", values * ~is_percent)
    values, any_percent = np.where(is_percent, values, numbers), is_percent.any(axis=0)
    edit.put_years("HAARTBySex", np.vstack([values.sum(axis=0) * ~any_percent, values]))
    edit.put_years("HAARTBySexPerNum", is_percent, (1, 2))


def _regimens(edit: Edit, first_row: int, numbers: Array, percents: Array) -> None:
    """The share with no prophylaxis, each regimen's number and percentage, and the total."""
    pairs = np.stack([numbers, percents], axis=1).reshape(-1, numbers.shape[-1])
    table = np.vstack([np.maximum(100 - percents.sum(axis=0), 0), pairs, numbers.sum(axis=0)])
    edit.put_years(_REGIMENS, table, range(first_row, first_row + len(table)), column=1)


def _pmtct(edit: Edit) -> None:
    values, is_percent = _joined(edit, "pmtct")
    total = (values * ~is_percent).sum(axis=0, keepdims=True)
    scale = _less_moved(edit, "DP_TGX_PatientsReallocated", total) / np.where(total > 0, total, 1)
    _regimens(edit, 0, values * ~is_percent * scale, values * is_percent)


def _postnatal(edit: Edit) -> None:
    values, is_percent = _joined(edit, "postnatal")
    _regimens(edit, 16, values * ~is_percent, values * is_percent)


def _pmtct_dropout(edit: Edit) -> None:
    rows = (24, len(regimen_rows(edit.dp)) - 1)
    edit.put(_REGIMENS, edit.changes("cd4_pmtct_dropout"), rows, column=1)


def _abortion(edit: Edit) -> None:
    edit.put_years("PregTermAbortion", edit["cd4_abortion"])
    if edit.dp.has("PregTermAbortionPerNum"):
        edit.put_years("PregTermAbortionPerNum", 1)


def _child_tag(edit: Edit) -> str:
    return "ChildTreatInputs2" if edit.dp.has("ChildTreatInputs2") else "ChildTreatInputs"


def _has_own_flags(edit: Edit) -> bool:
    return edit.dp.has("ChildARTPerNum") and edit.layout(_child_tag(edit)) == 1


def _cotrimoxazole(edit: Edit) -> None:
    values, is_percent = _joined(edit, "cotrimoxazole")
    edit.put_years(_child_tag(edit), values)
    flags = "CotrimPerNum" if _has_own_flags(edit) else "ChildARTByAgeGroupPerNum"
    edit.put_years(flags, is_percent)


def _child_art(edit: Edit) -> None:
    (values, is_percent), tag = _joined(edit, "child_art"), _child_tag(edit)
    by_age = edit["cd4_child_art_by_age"]
    has_ages = ~np.isnan(by_age[0])
    people = np.where(has_ages, by_age.sum(axis=0), values * ~is_percent)
    numbers = _reported(edit, "Child", "cd4_child_art_adjustment", people)
    by_age = by_age * numbers / np.where(people > 0, people, 1)
    total = np.where(is_percent, values, numbers)
    if edit.layout(tag) == 3:
        table = np.vstack([np.where(has_ages, UNUSED, total), np.nan_to_num(by_age, nan=UNUSED)])
        edit.put_years(tag, table, range(1, 5))
    else:
        edit.put_years(tag, total, [1])
        if edit.dp.option("ChildTreatInputType", 0) == 1:
            edit.put_years(tag, np.nan_to_num(by_age), range(2, 5))
    if _has_own_flags(edit):
        edit.put_years("ChildARTPerNum", is_percent)
        return
    flags = "ChildARTByAgeGroupPerNum"
    edit.put_years(flags, is_percent, [1])
    for row in range(2, len(edit.dp.block(flags, ANY_LAYOUT).cells)):
        edit.put_years(flags, np.where(has_ages, 0, np.nan), [row])


def _other_infections(edit: Edit) -> None:
    """Older files have ages 0–4 alone."""
    tag = "NosocomialInfections" + "ByAge" * edit.dp.has("NosocomialInfectionsByAge")
    edit.put(tag, edit.changes("cd4_child_other_infections"))


ADULT_ART = ("cd4_art_number", "cd4_art_percent", "cd4_art_adjustment")
CHILD_ART = (
    *("cd4_child_art_number", "cd4_child_art_by_age"),
    *("cd4_child_art_percent", "cd4_child_art_adjustment"),
)
WRITERS: Writers = {
    ADULT_ART: _adult_art,
    **plain("cd4_art_threshold", "CD4ThreshHoldAdults"),
    **plain("cd4_art_dropout", "PercLostFollowup"),
    ("cd4_pmtct_number", "cd4_pmtct_percent"): _pmtct,
    ("cd4_postnatal_number", "cd4_postnatal_percent"): _postnatal,
    **plain("cd4_pmtct_retention", "PercentARTDelivery"),
    ("cd4_pmtct_dropout",): _pmtct_dropout,
    ("cd4_abortion",): _abortion,
    **plain("cd4_not_breastfeeding", "InfantFeedingOptions"),
    CHILD_ART: _child_art,
    ("cd4_cotrimoxazole_number", "cd4_cotrimoxazole_percent"): _cotrimoxazole,
    **plain("cd4_child_art_dropout", "PercLostFollowupChild"),
    **plain("cd4_child_eligible_age", "AgeHIVChildOnTreatment"),
    **plain("cd4_child_threshold", "CD4ThreshHold", (4, 5, 6, 3)),
    ("cd4_child_other_infections",): _other_infections,
}
