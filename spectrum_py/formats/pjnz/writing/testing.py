"""Knowledge of status, viral suppression and antenatal testing."""

from collections.abc import Iterable

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.formats.pjnz.cd4_programmes import UNUSED
from spectrum_py.formats.pjnz.testing import ANC_PREVALENCE_ROW, YEARS_OF_LAYOUT_3
from spectrum_py.formats.pjnz.writing.edit import Edit, Writers

#: Values of `KnowledgeOfStatusInputType`. The others are models, whose figures these replace.
_CASE_REPORTS, _TYPED_IN = 0, 4


def _put(edit: Edit, tag: str, values: Array, rows: Iterable[int] | None = None) -> None:
    if edit.layout(tag) != 3:
        edit.put(tag, values, rows)
        return
    values, table = np.atleast_2d(values), np.full(len(YEARS_OF_LAYOUT_3), np.nan)
    table = np.tile(table, (len(values), 1))
    shared = np.isin(edit.dp.years, YEARS_OF_LAYOUT_3)
    table[:, np.isin(YEARS_OF_LAYOUT_3, edit.dp.years)] = values[:, shared]
    edit.put(tag, table, rows, column=1)


def _edited(edit: Edit, name: str) -> Array:
    """The edited cells, with Spectrum's mark in those that were emptied."""
    emptied = np.isnan(edit[name]) & ~np.isnan(edit.old[name])
    return np.where(emptied, UNUSED, edit.changes(name))


def _knowledge_of_status(edit: Edit) -> None:
    name, source = "status_known_number", "KnowledgeOfStatusInputType"
    # A province's file may still have the nation's numbers, which were not taken.
    all_new = np.isnan(edit.old[name]).all()
    known = np.nan_to_num(edit[name], nan=UNUSED) if all_new else _edited(edit, name)
    _put(edit, "KnowledgeOfStatusInput", known)
    if edit.dp.option(source, _CASE_REPORTS, (1, 2)) != _CASE_REPORTS:
        edit.switch(source, _TYPED_IN)


def _viral_suppression(edit: Edit) -> None:
    _put(edit, "ViralSuppressionInput", _edited(edit, "viral_load_tested"), (1, 4, 7))
    _put(edit, "ViralSuppressionInput", _edited(edit, "viral_load_suppressed"), (2, 5, 8))


def _threshold(edit: Edit) -> None:
    _put(edit, "ViralSuppressionThreshold", edit.changes("viral_load_threshold"))


def _antenatal_testing(edit: Edit) -> None:
    counts, prevalence = _edited(edit, "anc_testing"), _edited(edit, "anc_prevalence")
    table = np.insert(counts, ANC_PREVALENCE_ROW, prevalence, axis=0)
    # Layout 2 lacks the last two rows.
    edit.put("ANCTestingValues", table[:-2] if edit.layout("ANCTestingValues") == 2 else table)


WRITERS: Writers = {
    ("status_known_number",): _knowledge_of_status,
    ("viral_load_tested", "viral_load_suppressed"): _viral_suppression,
    ("viral_load_threshold",): _threshold,
    ("anc_testing", "anc_prevalence"): _antenatal_testing,
}
