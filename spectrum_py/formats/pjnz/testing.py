"""A Spectrum file's data on knowledge of status, viral suppression and antenatal testing."""

from collections.abc import Callable

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz import stored
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import N_, _
from spectrum_py.projection.inputs.cascade import STANDARD_THRESHOLD

#: Layout 3 has only these years, after one empty column. Layout 4 has the projection's.
YEARS_OF_LAYOUT_3 = range(2010, 2026)
_ANC_ROWS, ANC_PREVALENCE_ROW = 9, 4


def _entered(table: Array) -> Array:
    """Spectrum writes −9999 for an empty cell."""
    return np.where(table >= 0, table, np.nan)


def _yearly(dp: DP, name: str, rows: int) -> Array:
    """(row, year). All empty if the file lacks the block, as those older than 5.8 do."""
    values = np.full((rows, len(dp.years)), np.nan)
    block = dp.find(name, (3, 4))
    if block and block.layout == 4:
        values = block.table(len(dp.years), rows)
    elif block:
        table = block.table(len(YEARS_OF_LAYOUT_3), rows, first_column=1)
        values[:, np.isin(dp.years, YEARS_OF_LAYOUT_3)] = table[
            :, np.isin(YEARS_OF_LAYOUT_3, dp.years)
        ]
    return _entered(values)


def _without_zeros(table: Array) -> Array:
    """Years added to a projection are filled with zeros, which are not data."""
    return np.where(table > 0, table, np.nan)


def _if_any(**values: Array) -> dict[str, Array]:
    return {name: table for name, table in values.items() if not np.isnan(table).all()}


def knowledge_of_status(dp: DP) -> dict[str, Array]:
    known = _without_zeros(_yearly(dp, "KnowledgeOfStatusInput", 3))
    if dp.has("HIVBySingleAge") and not np.isnan(known).all():
        # A province's file is often a copy of the nation's, with these numbers left in it.
        infected = stored.by_single_age(dp, "HIVBySingleAge").sum(axis=(0, 1))
        if ((np.nansum(known, axis=0) > 1.2 * infected) & (infected > 0)).any():
            raise InputError(_("far more people know their status than the file has with HIV"))
    return _if_any(status_known_number=known)


def viral_suppression(dp: DP) -> dict[str, Array]:
    # Each group has three rows: on ART, which is unused, tested and suppressed.
    table = _yearly(dp, "ViralSuppressionInput", 9)
    tested = _without_zeros(table[1::3])
    if np.isnan(tested).all():
        return {}
    if dp.option("ViralSuppressionInputType", 0, (1, 2)):
        raise dp.block("ViralSuppressionInputType", (1, 2)).error(
            _("only numbers tested and suppressed can be read")
        )
    threshold = _without_zeros(_yearly(dp, "ViralSuppressionThreshold", 1)[0])
    return {
        "viral_load_tested": tested,
        "viral_load_suppressed": np.where(np.isnan(tested), np.nan, table[2::3]),
        "viral_load_threshold": np.nan_to_num(threshold, nan=STANDARD_THRESHOLD),
    }


def antenatal_testing(dp: DP) -> dict[str, Array]:
    block = dp.find("ANCTestingValues", (2, 4))
    if block is None:
        return {}
    # Layout 2 lacks the last two rows.
    rows = _ANC_ROWS if block.layout == 4 else _ANC_ROWS - 2
    table = np.full((_ANC_ROWS, len(dp.years)), np.nan)
    table[:rows] = _entered(block.table(len(dp.years), rows))
    table[:, ~(table > 0).any(axis=0)] = np.nan
    return _if_any(
        anc_testing=np.delete(table, ANC_PREVALENCE_ROW, axis=0),
        anc_prevalence=_without_zeros(table[ANC_PREVALENCE_ROW]),
    )


#: Each part's name, and its reader, which gives no inputs if the file has no data.
READERS: dict[str, Callable[[DP], dict[str, Array]]] = {
    N_("Knowledge of status"): knowledge_of_status,
    N_("Viral suppression"): viral_suppression,
    N_("Antenatal testing"): antenatal_testing,
}
