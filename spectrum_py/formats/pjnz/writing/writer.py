"""Writing the edits, and opening the new file again to see that each one is in it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import Archive, FilePath, prefix_errors
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.dp import DP, Block
from spectrum_py.formats.pjnz.importer import read_container
from spectrum_py.formats.pjnz.off_art import as_written_back, comment_with
from spectrum_py.formats.pjnz.writing import cautions, origin
from spectrum_py.formats.pjnz.writing.cells import with_cells
from spectrum_py.formats.pjnz.writing.edit import Edit, NoPlace, years_that_differ
from spectrum_py.formats.pjnz.writing.effects import effects
from spectrum_py.formats.pjnz.writing.plan import WRITERS, Plan
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection


@dataclass(frozen=True)
class WrittenBack:
    """The new file, which is not yet on the disk, and lines in the current language."""

    data: bytes
    written: tuple[str, ...]
    not_written: tuple[str, ...]
    #: Only if the new file, here or in Spectrum, gives other results than the projection.
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def write_back(projection: Projection, path: FilePath) -> WrittenBack:
    """A copy of the Spectrum file at `path`, with the projection's edits. Raises InputError.

    `path` may be a zip that has the file among others.
    """
    origin.check_has_origin(projection)
    name = Path(path).name
    with prefix_errors(name):
        container, original = origin.find_origin(projection, path)
    plan = Plan(projection, original, container)
    while True:
        dp = _edited(plan, container.dp)
        data = container.with_dp(dp, comment_with(container, None))
        unedited = dp == container.dp.data and not container.comment
        reopened = original if unedited else read_container(Container(Archive(data)), name)
        if _has_all_edits(plan, reopened, container.dp) and plan.has_its_curve(reopened):
            break

    warnings: list[str] = []
    if years := cautions.years_off_art(plan.projection, reopened):
        first = int(plan.projection["cd4_art_stops_from"])
        data = container.with_dp(dp, comment_with(container, first))
        warnings += cautions.about_stopping_art(plan.projection, reopened, years)
        reopened = as_written_back(reopened, Container(Archive(data)))
    gap, words = cautions.widest_gap(projection, reopened)
    close = gap <= cautions.CLOSE_ENOUGH
    written = tuple(map(plan.describe, plan.edited_parts()))
    notes = [*cautions.about_spectrum(plan, container)]
    if close:
        notes.insert(0, _("Opened here, the new file gives this projection's results within 0.1%."))
    if written:
        notes.append(
            _(
                "The results in the file are still the old ones. Open it in Spectrum, check the "
                "edits, display a result and save, before you hand it in."
            )
        )
    else:
        notes.append(_("No edit was written, so the new file has the original's contents."))
    if not close:
        warnings[:0] = cautions.about_the_gap(projection, words)
    return WrittenBack(data, written, tuple(plan.not_written), tuple(warnings), tuple(notes))


def _edited(plan: Plan, dp: DP) -> bytes:
    cells: dict[tuple[Block, int, int], float] = {}
    for part in plan.edited_parts():
        edit = Edit(dp, part, plan.new, plan.old)
        try:
            WRITERS[part](edit)
        except InputError as error:
            plan.give_up(part, str(error if isinstance(error, NoPlace) else NoPlace()))
        else:
            edit.switch("ProjectionValid", 0)
            cells |= edit.cells
    return with_cells(dp, cells)


def _has_all_edits(plan: Plan, reopened: Projection, dp: DP) -> bool:
    """If not, the plan drops those that did not come back, and the file must be written again."""
    found, parts, whole = effects(reopened, dp), plan.edited_parts(), True
    for part in parts:
        edited = plan.edited_years(part)
        lost = np.ones_like(edited)
        if part[0] in found:
            lost = years_that_differ(part, plan.new, found, len(edited), _beyond_rounding)
        if lost.any():
            in_some_years = INPUTS[part[0]].yearly and not (lost & ~edited).any()
            plan.give_up(part, str(NoPlace()), lost if in_some_years else True)
            whole = False
    return whole


def _beyond_rounding(a: Any, b: Any) -> Any:
    """The reader rounds migrants to four decimals."""
    return a != b if isinstance(a, str) else ~np.isclose(a, b, 1e-6, 1e-4, equal_nan=True)
