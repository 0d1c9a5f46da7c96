"""Blocks of a Spectrum file that change its results, and that are not used here."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.cd4_options import AS_NUMBER_OR_PERCENT, AS_START_RATE
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import _


def _in_use(dp: DP, name: str) -> bool:
    """Whether a block, in whatever layout, contains anything but zeros."""
    try:
        return bool(np.nan_to_num(dp.block(name, range(10)).table(len(dp.years))).any())
    except InputError:
        return False


def has_migrants_with_hiv(dp: DP) -> bool:
    return _in_use(dp, "HIVMigrantsByAgeSex") or _in_use(dp, "NetMigrationPLHIV")


def unused_features(dp: DP) -> Iterator[str]:
    if has_migrants_with_hiv(dp):
        yield _("Migrants with HIV")
    if dp.option("ARTCoverageSelection", AS_NUMBER_OR_PERCENT) not in (
        AS_NUMBER_OR_PERCENT,
        AS_START_RATE,
    ):
        yield _("Adult ART entered by CD4 count or by risk group")
    if (
        dp.option("IncreasedLikelihoodOfReinit", 1) != 1
        or dp.option("ChildIncreasedLikelihoodOfReinit", 1) != 1
    ):
        yield _("A higher chance of starting ART again, for those who stopped")
    if _in_use(dp, "EnterCOVID19Deaths"):
        yield _("COVID-19 deaths entered apart from the life table")
