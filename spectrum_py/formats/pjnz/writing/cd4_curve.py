"""The curve, as Spectrum's direct input of incidence, and its ratios by age and sex."""

import numpy as np

from spectrum_py.formats.pjnz.stored import GROUPS
from spectrum_py.formats.pjnz.writing.edit import Edit, Writers, plain

#: The first of `IncidenceOptions`, and the first row of `IncidenceByFit`.
_DIRECT = 0
_CUSTOM_RATIOS = "IncEpidemicCustomFlagIdx"


def _incidence(edit: Edit) -> None:
    """In every year, since the direct input may not have been in use. EPP's curve stays."""
    incidence, dp = edit["incidence"], edit.dp
    edit.put("IncidenceByFit", incidence, [_DIRECT])
    if dp.has("IncidenceInput"):
        edit.put("IncidenceInput", incidence)
    edit.switch("IncidenceOptions", _DIRECT)
    edit.switch("EPPPrevAdj", 0)
    edit.switch("EPPPopulationAges", 0)
    start, old_start = (
        dp.years[int(np.argmax(curve > 0))] for curve in (incidence, edit.old["incidence"])
    )
    if incidence.any() and start < min(old_start, dp.option("FirstYearOfEpidemic", start)):
        edit.switch("FirstYearOfEpidemic", start)


def _sex_ratio(edit: Edit) -> None:
    ratio, dp = edit["incidence_sex_ratio"], edit.dp
    if dp.has("HIVSexRatio"):
        edit.put_years("HIVSexRatio", ratio)
    if dp.has("SexRatioByEpidPatt"):
        edit.put_years("SexRatioByEpidPatt", ratio, [int(dp.option("IncEpidemicRGIdx", 0))])
    edit.switch("SexRatioFromEPP", 0)
    edit.switch(_CUSTOM_RATIOS, 1)


CURVE, SEX_RATIO = ("incidence",), ("incidence_sex_ratio",)
_ADULT_ROWS = [*range(3, GROUPS), *range(GROUPS + 3, 2 * GROUPS)]
WRITERS: Writers = {
    CURVE: _incidence,
    **plain("incidence_ratios", "DistOfHIV", _ADULT_ROWS, custom=_CUSTOM_RATIOS),
    SEX_RATIO: _sex_ratio,
}
