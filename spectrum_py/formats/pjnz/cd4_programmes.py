"""A Spectrum file's ART, PMTCT, breastfeeding and child treatment, as the CD4 method's inputs."""

from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.dp import DP, Block

#: Spectrum's mark for a cell that is not in use.
UNUSED = -9999


def optional(dp: DP, name: str, layouts: tuple[int, ...], rows: int, default: float) -> Array:
    """(row, year) of a block that older versions lack."""
    if not dp.has(name):
        return np.full((rows, len(dp.years)), float(default))
    values = dp.yearly(name, layouts, rows)
    return np.where(values == UNUSED, default, values)


def _where(condition: Array, values: Array) -> Array:
    return np.where(condition, values, np.nan)


def _adult_art(dp: DP) -> dict[str, Any]:
    # The first row, for both sexes, is zero in percentage years.
    entered = dp.yearly("HAARTBySex", rows=3)[1:]
    is_percent = dp.yearly("HAARTBySexPerNum", rows=3)[1:] == 1
    numbers, factor = entered, np.ones_like(entered)
    if dp.option("AdultARTAdjFactorFlag", 1, (0, 1)):
        moved = optional(dp, "AdultPatsAllocToFromOtherRegion", (0, 1), 2, 0)
        numbers = np.maximum(entered + moved, 0)
        factor = optional(dp, "AdultARTAdjFactor", (0, 1), 2, 1)
    return {
        "cd4_art_adjustment": factor,
        "cd4_art_number": _where(~is_percent, numbers),
        "cd4_art_percent": _where(is_percent, np.minimum(entered, 100)),
        "cd4_art_threshold": np.clip(dp.yearly("CD4ThreshHoldAdults", rows=1)[0], 50, 9999),
        "cd4_art_dropout": optional(dp, "PercLostFollowup", (1,), 1, 0)[0],
    }


def regimen_rows(dp: DP) -> Array:
    """(row, year) of the PMTCT editor, whose values start a column later than other blocks'.

    Rows 1 to 14 are each regimen's number and percentage, rows 17 to 20 the same for postnatal
    prophylaxis, and from row 24 come the monthly drop-out rates of ART.
    """
    block = dp.block("ARVRegimen", (1, 2, 3))
    shifted = Block(block.tag, block.layout, [row[1:] for row in block.raw])
    # Layout 3 splits the drop-out rate of ART in two.
    rows = 26 if len(shifted.cells) > 25 else 25
    return np.nan_to_num(shifted.table(len(dp.years), rows))


def _pmtct(dp: DP) -> dict[str, Any]:
    rows = regimen_rows(dp)
    numbers, percents = rows[1:15:2], rows[2:15:2]
    total = numbers.sum(axis=0)
    is_percent = (total == 0) & percents.any(axis=0)
    moved = optional(dp, "DP_TGX_PatientsReallocated", (1,), 1, 0)[0]
    numbers = numbers * np.maximum(1 + moved / np.where(total > 0, total, 1), 0)
    percents = percents * 100 / np.maximum(percents.sum(axis=0), 100)

    abortion = optional(dp, "PregTermAbortion", (1, 2, 3), 1, 0)[0]
    counted = (optional(dp, "PregTermAbortionPerNum", (1, 2), 1, 1)[0] == 0) & (abortion > 0)
    if counted.any():
        pregnancies = dp.yearly("ChildNeedPMTCT", rows=1)[0] + abortion
        abortion = np.where(counted, 100 * abortion / np.maximum(pregnancies, 1e-9), abortion)

    feeding = dp.yearly("InfantFeedingOptions", rows=36)
    return {
        "cd4_pmtct_number": _where(~is_percent, numbers),
        "cd4_pmtct_percent": _where(is_percent, percents),
        "cd4_pmtct_retention": optional(dp, "PercentARTDelivery", (1,), 2, 100),
        "cd4_pmtct_dropout": rows[[24, -1]],
        "cd4_abortion": abortion,
        "cd4_not_breastfeeding": np.clip(feeding, 0, 100).reshape(2, 18, -1),
    }


def _child_coverage(dp: DP) -> tuple[Array, Array, Array]:
    """Cotrimoxazole and ART as (2, year) values and percent flags; ART by age, else NaN."""
    # Version 5.6 has a tag of its own, between layouts 1 and 3 of the usual one.
    name = "ChildTreatInputs2" if dp.has("ChildTreatInputs2") else "ChildTreatInputs"
    layout = dp.block(name, (1, 3)).layout
    rows = dp.yearly(name, (1, 3), rows=2 if (name, layout) == ("ChildTreatInputs", 1) else 5)
    if dp.has("ChildARTPerNum") and layout == 1:
        flags = np.vstack([dp.yearly(tag, rows=1) for tag in ("CotrimPerNum", "ChildARTPerNum")])
    else:
        flags = np.resize(dp.yearly("ChildARTByAgeGroupPerNum", (1, 2)), (2, len(dp.years)))

    by_age = np.full((3, len(dp.years)), np.nan)
    if len(rows) == 5:
        given = np.maximum(rows[2:], 0)
        chosen = dp.option("ChildTreatInputType", 0) == 1
        by_age = _where((rows[1] == UNUSED) | (chosen & given.any(axis=0)), given)
    return np.maximum(rows[:2], 0), flags == 1, by_age


def _child_treatment(dp: DP) -> dict[str, Any]:
    (cotrimoxazole, art), (cotrimoxazole_is_percent, art_is_percent), by_age = _child_coverage(dp)
    in_total = np.isnan(by_age[0])
    entered = np.where(in_total, art, np.nansum(by_age, axis=0))
    adjusted, factor = entered, np.ones_like(entered)
    if dp.option("ChildARTAdjFactorFlag", 1, (0, 1)):
        moved = optional(dp, "ChildPatsAllocToFromOtherRegion", (1,), 1, 0)[0]
        adjusted = np.maximum(entered + moved, 0)
        factor = optional(dp, "ChildARTAdjFactor", (1,), 1, 1)[0]

    if dp.has("NosocomialInfectionsByAge"):
        other_infections = dp.yearly("NosocomialInfectionsByAge", rows=3)
    else:
        other_infections = optional(dp, "NosocomialInfections", (1,), 1, 0) * [[1], [0], [0]]
    return {
        "cd4_child_art_adjustment": factor,
        "cd4_child_art_number": _where(in_total & ~art_is_percent, adjusted),
        "cd4_child_art_by_age": by_age * (adjusted / np.where(entered > 0, entered, 1)),
        "cd4_child_art_percent": _where(in_total & art_is_percent, np.minimum(art, 100)),
        "cd4_cotrimoxazole_number": _where(~cotrimoxazole_is_percent, cotrimoxazole),
        "cd4_cotrimoxazole_percent": _where(
            cotrimoxazole_is_percent, np.minimum(cotrimoxazole, 100)
        ),
        "cd4_child_art_dropout": optional(dp, "PercLostFollowupChild", (1,), 1, 0)[0],
        "cd4_child_eligible_age": np.minimum(dp.yearly("AgeHIVChildOnTreatment", rows=1)[0], 180),
        # Four rows of counts, then four of percentages; the count applies from age 5.
        "cd4_child_threshold": dp.yearly("CD4ThreshHold", rows=8)[[4, 5, 6, 3]],
        "cd4_child_other_infections": other_infections,
    }


def read_programmes(dp: DP) -> dict[str, Any]:
    return _adult_art(dp) | _pmtct(dp) | _child_treatment(dp)
