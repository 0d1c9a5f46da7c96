"""Every check of a projection, with those that need its imported file or last year's."""

from spectrum_py import engine
from spectrum_py.checks.last_round import input_changes, with_last_round
from spectrum_py.notices import Check, Level, Notice, most_serious_first
from spectrum_py.projection import Projection

_ON_IMPORT = Check("import", Level.CAUTION)


def import_warnings(projection: Projection) -> list[Notice]:
    return list(map(_ON_IMPORT.notice, projection.report.warnings)) if projection.report else []


def review(projection: Projection, previous: Projection | None = None) -> tuple[Notice, ...]:
    found: list[str] = [*import_warnings(projection)]
    if previous is not None:
        before = engine.run(previous)
        projection = with_last_round(engine.on_method(projection, None), before)
        found += input_changes(projection, before.projection)
    return most_serious_first([*engine.run(projection).warnings, *found])
