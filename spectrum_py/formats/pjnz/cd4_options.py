"""A Spectrum file's rules for ART, PMTCT and transmission, and those of its version."""

from typing import Any

import numpy as np

from spectrum_py.formats.pjnz.cd4_programmes import optional, regimen_rows
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.projection.inputs.cd4_options import NEVER, STARTING_VALUES

#: Values of `ARTCoverageSelection`.
AS_NUMBER_OR_PERCENT, AS_START_RATE = 0, 5
LOWEST_FIRST = 4
#: The weight on risk of death under the first two methods of `NewARTPatAllocationMethod`.
_WEIGHT_OF_METHOD = {1: 100, 2: 0}


def _eligibility(dp: DP) -> dict[str, Any]:
    if not dp.has("PopsEligTreat"):
        return {}
    chosen, share, first_year = dp.block("PopsEligTreat").table(3, 7).T
    return {
        "cd4_eligible_from": np.where(chosen == 1, np.clip(first_year, 1950, NEVER), np.nan),
        "cd4_eligible_share": share[1:],
    }


def _art(dp: DP) -> dict[str, Any]:
    method = dp.option("NewARTPatAllocationMethod", 3, (2,))
    median = optional(dp, "MedCD4CountInit", (1,), 1, 0)[0]
    values = {
        "cd4_art_percent_of": "year_before",
        "cd4_art_stops_from": NEVER,
        "cd4_art_allocation": "lowest_first" if method == LOWEST_FIRST else "weighted",
        # Versions without the input weigh risk of death and eligibility equally.
        "cd4_art_priority": _WEIGHT_OF_METHOD.get(
            int(method), 100 * dp.option("NewARTPatAlloc", 0.5)
        ),
        "cd4_art_median_count": np.where(median > 0, median, np.nan),
    }
    if dp.option("ARTCoverageSelection", AS_NUMBER_OR_PERCENT) == AS_START_RATE:
        values["cd4_art_start_rate"] = dp.yearly("ARTInitiationRate", (0, 1), 2)
    return values


def _mothers(dp: DP) -> dict[str, Any]:
    rows = regimen_rows(dp)
    numbers, percents = rows[[17, 19]], rows[[18, 20]]
    is_percent = ~numbers.any(axis=0) & percents.any(axis=0)
    values = {
        "cd4_retention_applies": "always" if dp.version >= 6 else "numbers",
        "cd4_postnatal_options": "left_out" if dp.version >= 6 else "counted",
        "cd4_postnatal_number": np.where(is_percent, np.nan, numbers),
        "cd4_postnatal_percent": np.where(is_percent, percents, np.nan),
        "cd4_postnatal_transmission": dp.block("TransEffAssump").table(3, 11)[6:8, 2],
        "cd4_prep_number": optional(dp, "PrEPForPregnantWomen", (1,), 2, 0),
    }
    if block := dp.find("PrEPParameters"):
        prep = block.table(1, 5)[:, 0]
        values |= {
            "cd4_prep_adherence": 100 * prep[:2],
            "cd4_prep_risk_ratio": prep[2],
            "cd4_prep_years": prep[3:],
        }
    return values


def _transmission(dp: DP) -> dict[str, Any]:
    values: dict[str, Any] = {
        "cd4_art_infectiousness_reduction": 100 * dp.option("AdultInfectReduc", 0.8),
        "cd4_infection_timing": "spread" if dp.version >= 6 else "year_end",
    }
    # Both blocks begin with the nation, and go on with EPP's sub-populations.
    if (block := dp.find("PropIDU_WB")) and block.cells:
        values["cd4_injecting_share"] = 100 * np.nan_to_num(block.table(len(dp.years))[0])
    if (block := dp.find("EPPIDUMortality")) and block.cells:
        rates = np.nan_to_num(block.table(len(block.cells[0]))[0])
        if rates.any():
            values["cd4_injecting_mortality"] = rates[np.flatnonzero(rates)[0]]
    return values


def read_options(dp: DP) -> dict[str, Any]:
    return STARTING_VALUES | _eligibility(dp) | _art(dp) | _mothers(dp) | _transmission(dp)
