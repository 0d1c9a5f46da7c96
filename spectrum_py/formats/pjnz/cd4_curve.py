"""The curve that Spectrum really used, which is not always the file's incidence input."""

from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.cd4_programmes import optional
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.formats.pjnz.unused import has_migrants_with_hiv
from spectrum_py.i18n import _
from spectrum_py.projection import Projection


def stored_series(
    projection: Projection, indicator: str, age: str, sex: str = "both"
) -> Array | None:
    series = projection.stored.series.get((indicator, sex, age)) if projection.stored else None
    return series if series is not None and np.nan_to_num(series).any() else None


def _entered_incidence(dp: DP) -> Array:
    """In percent: the source in use, with Spectrum's adjustment to EPP's prevalence."""
    if dp.has("IncidenceInput"):  # version 5 kept a copy of the source in use
        incidence = dp.yearly("IncidenceInput", rows=1)[0]
    else:
        sources = dp.yearly("IncidenceByFit", (3, 4))
        chosen = dp.block("IncidenceOptions").number()
        if chosen not in range(len(sources)):
            raise dp.block("IncidenceOptions").error(_("it names no source of incidence"))
        incidence = sources[int(chosen)]
    if dp.option("EPPPrevAdj", 0):
        incidence = incidence * optional(dp, "IncidenceAdjustmentFactor", (1,), 1, 1)[0]
    # No step ends in the first year.
    return np.append(0, np.maximum(incidence[1:], 0))


def _stored_incidence(projection: Projection, sex: str = "both") -> Array | None:
    """Empty in the years that Spectrum never ran."""
    incidence = stored_series(projection, "incidence", "15-49", sex)
    return None if incidence is None else np.append(0, np.maximum(incidence[1:], 0))


def _stored_sex_ratio(projection: Projection) -> Array:
    """In the years that it cannot be worked out, the last one that can, or else the file's."""
    ratio = projection["incidence_sex_ratio"].copy()
    men, women = (_stored_incidence(projection, sex) for sex in ("male", "female"))
    if men is not None and women is not None and (known := (men > 0) & (women > 0)).any():
        ratio[known] = np.minimum(women[known] / men[known], 100)
        ratio[np.flatnonzero(known)[-1] :] = ratio[known][-1]
    return ratio


def driving_curve(projection: Projection, dp: DP, goals: bool) -> tuple[dict[str, Any], list[str]]:
    """The inputs, and a note where they are not the file's own."""
    entered, stored = _entered_incidence(dp), _stored_incidence(projection)
    if projection["prevalence"][0] > 0:
        note = _("The file starts in mid-epidemic, so its stored prevalence drives the CD4 method.")
        return {"incidence": np.append(np.nan, entered[1:]), "cd4_driver": "prevalence"}, [note]
    if dp.option("EPPPopulationAges", 0):
        note = _("The file's incidence is for ages 15+. Its stored results at 15–49 are used.")
        if stored is None:
            return {"cd4_driver": "prevalence"}, [note]
        return {"incidence": stored, "cd4_driver": "incidence"}, [note]
    if stored is not None and goals:
        note = _(
            "Incidence came from Spectrum's Goals module, which Spectrum-Py lacks. The incidence "
            "and the ratio of women to men that Goals stored are used. Its fall in mortality on "
            "ART is in the adults' trend."
        )
        ratio = _stored_sex_ratio(projection)
        return {"incidence": stored, "incidence_sex_ratio": ratio, "cd4_driver": "incidence"}, [
            note
        ]
    comparable = dp.option("ProjectionValid", 1, (1, 2)) and not has_migrants_with_hiv(dp)
    if (
        stored is not None
        and comparable
        and np.nansum(abs(stored - entered)) > 0.03 * np.nansum(stored)
    ):
        note = _(
            "The stored infections do not follow from the file's incidence input. The stored "
            "incidence is used."
        )
        return {"incidence": stored, "cd4_driver": "incidence"}, [note]
    return {"incidence": entered, "cd4_driver": "incidence"}, []
