"""A Spectrum file's advanced options, as the CD4 method's natural history."""

import re
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.dp import DP


def _table(dp: DP, name: str, rows: int, columns: int, layouts: tuple[int, ...] = (1, 2)) -> Array:
    return dp.block(name, layouts).table(columns, rows)


def _by_sex_age_stage(dp: DP, name: str) -> Array:
    return _table(dp, name, 2, 28).reshape(2, 4, 7)


def _lowers_untreated_mortality(dp: DP) -> bool:
    beta = re.search(r"Beta (\d+)", dp.version_text)
    return dp.version > 5.73 or (dp.version == 5.73 and (not beta or int(beta[1]) >= 15))


def _adults(dp: DP) -> dict[str, Any]:
    on_art = [
        _by_sex_age_stage(dp, f"AdultMortByCD4WithART{time}") for time in ("0to6", "7to12", "Gt12")
    ]
    trend = np.ones((2, len(dp.years)))
    if block := dp.find("MortalityRates", (1, 2)):
        trend *= dp.yearly("MortalityRates", (1, 2), rows=block.layout)
    excess = np.zeros((2, 2, 4, 7))
    if dp.has("AdultNonAIDSExcessMort"):
        excess = _table(dp, "AdultNonAIDSExcessMort", 4, 28, (1,)).reshape(2, 2, 4, 7)
    return {
        "cd4_initial_stage": _by_sex_age_stage(dp, "AdultDistNewInfectionsCD4"),
        "cd4_progression": _by_sex_age_stage(dp, "AdultAnnRateProgressLowerCD4")[..., :6],
        "cd4_mortality": _by_sex_age_stage(dp, "AdultMortByCD4NoART")
        * dp.option("OffARTMortRateMultiplier", 1),
        "cd4_art_mortality": np.stack(on_art, axis=1) * dp.option("MortalityRatesMultiplier", 1),
        "cd4_art_mortality_trend": trend,
        "cd4_excess_mortality": excess,
        "cd4_untreated_mortality": "falls" if _lowers_untreated_mortality(dp) else "fixed",
        # Leapfrog's own reader dates this from 6.14, but a 6.13 file's results already show it.
        "cd4_after_dropout": "higher" if dp.version >= 6.13 else "same",
    }


def _mothers(dp: DP) -> dict[str, Any]:
    by_age = dp.yearly("HIVTFR", (1, 2, 3, 4))
    if len(by_age) == 6:  # 15–17, 18–19, 20–24, 25–29, 30–34, 35–49
        by_age = np.vstack([0.6 * by_age[0] + 0.4 * by_age[1], by_age[[2, 3, 4, 5, 5, 5]]])
    by_stage, on_art = np.ones(7), np.ones(7)
    if dp.has("FertCD4Discount"):
        by_stage = _table(dp, "FertCD4Discount", 1, 8, (1,))[0, 1:]
    if block := dp.find("RatioWomenOnART", (1, 2)):
        on_art *= block.table(7 if block.layout == 2 else 1, 1)[0]

    # Rows: three CD4 levels, incident infection, seven regimens. Columns: at birth, and a month
    # of breastfeeding under and over CD4 350, of which Spectrum uses one for each row.
    transmission = _table(dp, "TransEffAssump", 11, 3, (1,))
    return {
        "cd4_fertility_by_age": by_age,
        "cd4_fertility_by_stage": by_stage,
        "cd4_fertility_on_art": on_art,
        "cd4_fertility_factor": dp.option("FRRbyLocation", 1),
        "cd4_birth_transmission": transmission[:, 0],
        "cd4_breastfeeding_transmission": transmission[
            [0, 1, 2, 4, 5, 8, 9, 10], [1, 1, 2, 1, 2, 1, 1, 1]
        ],
        "cd4_incident_transmission": transmission[3, 2],
    }


def _children(dp: DP) -> dict[str, Any]:
    # From age 5 there are six stages, which Spectrum stores in the last six of seven columns.
    progression = _table(dp, "ChildAnnRateProgressLowerCD4", 2, 18, (2,))
    mortality = _table(dp, "ChildMortByCD4NoART", 12, 7, (2,)).reshape(3, 4, 7).swapaxes(0, 1)
    mortality = mortality * dp.option("ChildOffARTMortRateMultiplier", 1)
    # The engine has one rate for boys and girls, where version 5 had two.
    on_art = np.array(
        [
            _table(dp, f"ChildMortByCD4WithART{time}", 2, 35).mean(axis=0).reshape(5, 7)
            for time in ("0to6", "7to12", "GT12")
        ]
    ) * dp.option("ChildMortalityRatesMultiplier", 1)
    # By years since the start of cotrimoxazole; the first of the three rows is unused.
    untreated, treated = _table(dp, "EffectTreatChild", 3, 5, (1,))[1:]
    trend = np.ones((4, len(dp.years)))
    if block := dp.find("ChildMortalityRates", (1, 2)):
        # Version 5.8 has one row for all children.
        trend *= dp.yearly("ChildMortalityRates", (1, 2), rows=4 if block.layout == 2 else 1)
    return {
        "cd4_child_initial_stage": _table(dp, "ChildDistNewInfectionsCD4", 1, 7, (1,))[0],
        "cd4_young_progression": progression[:, :12].reshape(2, 2, 6),
        "cd4_older_progression": progression[:, 13:],
        "cd4_young_mortality": np.minimum(mortality[:, :2], 1),
        "cd4_older_mortality": np.minimum(mortality[:, 2, 1:], 1),
        "cd4_young_art_mortality": on_art[:, :3],
        "cd4_older_art_mortality": on_art[:, 3:, 1:],
        "cd4_child_art_mortality_trend": trend.reshape(2, 2, -1),
        "cd4_child_art_start": dp.yearly("ChildARTDist", rows=15),
        "cd4_cotrimoxazole_effect": 100
        * np.array([untreated.mean(), treated[0], treated[1:].mean()]),
    }


def read_natural_history(dp: DP) -> dict[str, Any]:
    return _adults(dp) | _mothers(dp) | _children(dp)
