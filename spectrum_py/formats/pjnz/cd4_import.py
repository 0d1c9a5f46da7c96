"""Putting an opened Spectrum file on the CD4 method, and saying where the rerun may differ."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz.cd4_curve import driving_curve
from spectrum_py.formats.pjnz.cd4_natural_history import read_natural_history
from spectrum_py.formats.pjnz.cd4_options import read_options
from spectrum_py.formats.pjnz.cd4_programmes import read_programmes
from spectrum_py.formats.pjnz.dp import DP, TaggedFile
from spectrum_py.formats.pjnz.goals import art_mortality_factor
from spectrum_py.formats.pjnz.rerun import rerun
from spectrum_py.formats.pjnz.unused import unused_features
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection


def with_cd4_inputs(projection: Projection, dp: DP, goals: TaggedFile | None) -> Projection:
    """`projection` on the CD4 method; or as it was, with the reason, if that cannot be done.

    `goals` is that module's file, where it ran.
    """
    try:
        curve, curve_notes = driving_curve(projection, dp, goals is not None)
        values = read_options(dp) | read_programmes(dp) | read_natural_history(dp) | curve
        if goals is not None:
            factor = art_mortality_factor(goals, len(dp.years))
            values["cd4_art_mortality_trend"] = values["cd4_art_mortality_trend"] * factor
        moved = _with_sources(projection.with_values(method="cd4", **values), values)
        moved, gaps = rerun(moved)
        lacking = list(unused_features(dp))
    except InputError as error:
        message = _("The file opens on the classic method, as its CD4 inputs failed: {cause}")
        return _reported(projection, warnings=[message.format(cause=error)])
    warnings = [
        _("The CD4 engine lacks this, which the file uses: {feature}").format(feature=feature)
        for feature in lacking
    ]
    taken = _(
        "For the CD4 method: incidence, adult ART, eligibility, loss to follow-up, PMTCT, "
        "breastfeeding, child treatment, progression, mortality and fertility with HIV"
    )
    return _reported(
        moved, taken=[taken], not_taken=lacking, warnings=curve_notes + warnings + gaps
    )


def _with_sources(projection: Projection, names: Iterable[str]) -> Projection:
    if projection.report is None:
        return projection
    notes = {name: projection.report.source for name in names if INPUTS[name].is_array}
    return replace(projection, sources={**projection.sources, **notes})


def _reported(projection: Projection, **lines: list[str]) -> Projection:
    report = projection.report
    if report is None:
        return projection
    longer: dict[str, Any] = {name: (*getattr(report, name), *new) for name, new in lines.items()}
    return replace(projection, report=replace(report, **longer))
