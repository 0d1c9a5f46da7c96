"""What Spectrum's Goals module changes in AIM, besides incidence."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.dp import TaggedFile
from spectrum_py.i18n import _

#: The infectiousness on ART at which Goals halves mortality on ART: 95% are suppressed.
_AT_TARGET = 0.05


def art_mortality_factor(goals: TaggedFile, years: int) -> Array:
    """By year: Goals lowers adults' mortality on ART as their infectiousness falls."""
    block = goals.find("InfectMultiplierOnART")
    if block is None:
        return np.ones(years)
    infectiousness = block.table(years, rows=1)[0]
    if np.isnan(infectiousness).any():
        raise block.error(_("a number is needed"))
    at_first = infectiousness[0]
    if at_first <= _AT_TARGET:
        return np.ones(years)
    progress = (at_first - infectiousness) / (at_first - _AT_TARGET)
    return np.clip(1 - progress / 2, 0, 1)
