"""Whether a projection came from a Spectrum file, and what it had when it did."""

from pathlib import Path
from typing import Any

import numpy as np

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath
from spectrum_py.formats.pjnz.bundles import projections_in
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.goals import art_mortality_factor
from spectrum_py.formats.pjnz.importer import goals_of, read_container
from spectrum_py.formats.pjnz.writing import testing
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import StoredResults
from spectrum_py.projection.differences import differs
from spectrum_py.projection.inputs.cd4_options import as_released

_COUNTS = ("population", "hiv_population", "aids_deaths")
_ADJUSTED = {
    "cd4_art_number": "cd4_art_adjustment",
    "cd4_child_art_number": "cd4_child_art_adjustment",
    "cd4_child_art_by_age": "cd4_child_art_adjustment",
}


def has_fingerprint(projection: Projection) -> bool:
    return bool(projection.report and projection.report.fingerprint)


def check_has_origin(projection: Projection) -> None:
    if not (has_fingerprint(projection) or projection.stored):
        message = _(
            "“{title}” has no record of a Spectrum file that it came from. Open that file, and "
            "make the edits in it."
        )
        raise InputError(message.format(title=projection.title))


def find_origin(projection: Projection, path: FilePath) -> tuple[Container, Projection]:
    """The file that `projection` came from, and that file as it opens. Raises InputError."""
    fingerprint = projection.report.fingerprint if projection.report else ""
    for file in projections_in(path):
        container = Container(file)
        if fingerprint in ("", container.fingerprint):
            original = read_container(container, Path(file).name)
            # Formats 1 and 2 kept no fingerprint, so Spectrum's stored results stand for one.
            if fingerprint or _same_results(projection.stored, original.stored):
                return container, original
    cause = _("“{title}” did not come from this file, or the file has been saved again since.")
    source = projection.report.source if projection.report else ""
    raise InputError(f"{cause.format(title=projection.title)} {source}".strip())


def _same_results(a: StoredResults | None, b: StoredResults | None) -> bool:
    assert a and b
    keys = [key for key in a.series if key[0] in _COUNTS and key in b.series]
    return (
        (a.version, a.first_year) == (b.version, b.first_year)
        and bool(keys)
        and all(len(a.series[key]) == len(b.series[key]) for key in keys)
        and not any((np.abs(a.series[key] - b.series[key]) > 0.01).any() for key in keys)
    )


def with_inputs_read_since(
    projection: Projection, original: Projection, container: Container
) -> Projection:
    """What formats 1 and 2 never took from the file is not an edit: it takes the file's value.

    Both projections have the same years.
    """
    unread = {name: INPUTS[name].default for part in testing.WRITERS for name in part}
    if projection["cd4_art_number"] is not None and original["cd4_art_number"] is not None:
        unread |= as_released(from_spectrum=True)
        # They took this weight even under a method of allocation that ignores it.
        unread["cd4_art_priority"] = 100 * container.dp.option("NewARTPatAlloc", 0.5)
    values: dict[str, Any] = {}
    for name, default in unread.items():
        edited = differs(projection[name], INPUTS[name].validated(default, projection.years))
        merged = np.where(edited, projection[name], original[name])
        values[name] = merged if merged.ndim else merged.item()
    for name, factor in _ADJUSTED.items():
        if factor in values:  # Those formats kept the numbers as they are after the adjustment.
            adjusted = projection[name] * projection[factor]
            values[name] = adjusted / np.where(values[factor] > 0, values[factor], 1)
    if "cd4_art_adjustment" in values and (goals := goals_of(container)):
        by_year = art_mortality_factor(goals, len(container.dp.years))
        by_year = np.pad(by_year, (0, len(projection.years) - len(by_year)), mode="edge")
        values["cd4_art_mortality_trend"] = projection["cd4_art_mortality_trend"] * by_year
    return projection.with_values(**values)
