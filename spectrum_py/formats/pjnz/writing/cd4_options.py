"""The rules for ART, PrEP and transmission."""

import numpy as np

from spectrum_py.formats.pjnz.cd4_options import AS_NUMBER_OR_PERCENT, AS_START_RATE, LOWEST_FIRST
from spectrum_py.formats.pjnz.writing.edit import Edit, NoPlace, Writers, plain
from spectrum_py.i18n import _

#: The value of `NewARTPatAllocationMethod` under which `NewARTPatAlloc` is used.
_WEIGHTED = 3


def _eligible_from(edit: Edit) -> None:
    first_year = edit["cd4_eligible_from"][:, None]
    edit.put("PopsEligTreat", ~np.isnan(first_year))
    edit.put("PopsEligTreat", edit.changes("cd4_eligible_from")[:, None], column=2)


def _eligible_share(edit: Edit) -> None:
    edit.put("PopsEligTreat", edit.changes("cd4_eligible_share")[:, None], range(1, 7), column=1)


def _allocation(edit: Edit) -> None:
    weighted = edit["cd4_art_allocation"] == "weighted"
    edit.put("NewARTPatAlloc", edit["cd4_art_priority"] / 100)
    edit.switch("NewARTPatAllocationMethod", _WEIGHTED if weighted else LOWEST_FIRST)


def _median_count(edit: Edit) -> None:
    edit.put_years("MedCD4CountInit", np.nan_to_num(edit["cd4_art_median_count"]))


def _start_rate(edit: Edit) -> None:
    blank = np.isnan(edit["cd4_art_start_rate"])
    if blank.any() and not blank.all():
        raise NoPlace(_("Spectrum takes it for every year, or for none"))
    edit.put("ARTInitiationRate", edit["cd4_art_start_rate"])
    edit.put("ARTCoverageSelection", AS_NUMBER_OR_PERCENT if blank.all() else AS_START_RATE)


def _postnatal_transmission(edit: Edit) -> None:
    rates = edit.changes("cd4_postnatal_transmission")
    edit.put("TransEffAssump", rates[:, None], (6, 7), column=2)


def _prep(edit: Edit) -> None:
    adherence, risk_ratio, years = map(edit.changes, _PREP)
    edit.put("PrEPParameters", np.hstack([adherence / 100, risk_ratio, years])[:, None])


def _art_effect(edit: Edit) -> None:
    edit.put("AdultInfectReduc", edit["cd4_art_infectiousness_reduction"] / 100)


def _injecting_share(edit: Edit) -> None:
    edit.put("PropIDU_WB", edit.changes("cd4_injecting_share") / 100)


def _injecting_mortality(edit: Edit) -> None:
    """Every sub-population that has a rate takes the new one."""
    block = edit.dp.block("EPPIDUMortality")
    has_rate = block.table(max(map(len, block.cells), default=1))[:1] > 0
    has_rate[:, 0] |= not has_rate.any()
    edit.put("EPPIDUMortality", np.where(has_rate, edit["cd4_injecting_mortality"], np.nan))


_PREP = ("cd4_prep_adherence", "cd4_prep_risk_ratio", "cd4_prep_years")
WRITERS: Writers = {
    ("cd4_eligible_from",): _eligible_from,
    ("cd4_eligible_share",): _eligible_share,
    ("cd4_art_allocation", "cd4_art_priority"): _allocation,
    ("cd4_art_median_count",): _median_count,
    ("cd4_art_start_rate",): _start_rate,
    ("cd4_postnatal_transmission",): _postnatal_transmission,
    **plain("cd4_prep_number", "PrEPForPregnantWomen"),
    _PREP: _prep,
    ("cd4_art_infectiousness_reduction",): _art_effect,
    ("cd4_injecting_share",): _injecting_share,
    ("cd4_injecting_mortality",): _injecting_mortality,
}
