"""What a Spectrum file has of clinics and surveys."""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.formats.pjnz.workset import read_workset
from spectrum_py.i18n import _
from spectrum_py.projection.surveillance import FIRST_DATA_YEAR, LAST_DATA_YEAR, AgeSurvey, Group

_GROUPS = len(FIVE_YEAR_GROUPS)


def read_age_surveys(dp: DP) -> tuple[AgeSurvey, ...]:
    """The surveys of prevalence by sex and age that have figures."""
    block = dp.find("PrevSurveyData", (3, 4, 5))
    if block is None:
        return ()
    # Each survey has both sexes, men and women. Its name is a row by itself, above them.
    slots = len(block.cells) // (3 * _GROUPS)
    table = block.table(4, 3 * _GROUPS * slots, first_column=1).reshape(slots, 3, _GROUPS, 4)
    names = [row[1].strip() for row in block.raw[2:] if len(row) > 1 and not any(row[2:])]
    names = [name for name in names if name] + [""] * slots
    years, used = (
        dp.block(tag, (1, 2, 3)).table(slots, 1)[0] for tag in ("PrevSurveyYear", "PrevSurveyUsed")
    )
    surveys = []
    for slot in range(slots):
        prevalence, lower, upper, tested = np.moveaxis(table[slot, 1:], -1, 0)
        # This layout saves the number tested as if it were a proportion, in percent.
        tested = tested / 100 if block.layout == 3 else tested
        measured = (prevalence > 0) | ((prevalence == 0) & ((upper > 0) | (tested >= 1)))
        if not measured.any():
            continue
        if (table[slot, 1:, :, :3] > 100).any():
            raise block.error(_("percentages from 0 to 100 are needed"))
        if not FIRST_DATA_YEAR <= years[slot] <= LAST_DATA_YEAR:
            raise block.error(_("a year is needed"))
        has_limits = measured & (lower >= 0) & (upper > lower)
        surveys.append(
            AgeSurvey(
                names[slot] or str(int(years[slot])),
                int(years[slot]),
                np.where(measured, prevalence, np.nan),
                np.where(has_limits, lower, np.nan),
                np.where(has_limits, upper, np.nan),
                np.where(measured & (tested >= 1), tested, np.nan),
                bool(used[slot]),
            )
        )
    return tuple(surveys)


def read_surveillance(container: Container) -> tuple[Group, ...]:
    """The workset's groups, each with the curve that EPP gave Spectrum for it."""
    workset = container.read(".xml")
    if workset is None:
        return ()
    groups, dp = read_workset(workset), container.dp
    names = dp.find("EPPEpiName")
    if not names or len(names.cells) != len(groups):
        return groups
    prevalence, incidence, people = (
        dp.block(tag).table(len(dp.years), len(groups))
        for tag in ("EPPPrevData", "EPPIncData", "EPPPopData")
    )
    # A projection extended since EPP was run has no population in its last years.
    known = (people > 0) & (prevalence >= 0) & (incidence >= 0)
    with_curves = []
    for row, group in enumerate(groups):
        years = np.array(dp.years)[known[row]]
        columns = (
            c.tolist() for c in (years, prevalence[row, known[row]], incidence[row, known[row]])
        )
        same_group = group.name.endswith(names.text(row))
        curve = tuple(zip(*columns, strict=True)) if same_group else ()
        with_curves.append(replace(group, epp_curve=curve))
    return tuple(with_curves)
