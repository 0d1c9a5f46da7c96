"""The year from which a projection that was written back takes people off ART.

Spectrum has no block for it, so it goes in the zip's comment, which Spectrum does not read.
"""

import re
from dataclasses import replace

from spectrum_py.formats.pjnz.container import Container
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

_NOTE = re.compile(rb"Spectrum-Py: off ART from (19[5-9]\d|20\d\d|2100)\.")


def as_written_back(projection: Projection, container: Container) -> Projection:
    """Unchanged once Spectrum has run the file: it is then rerun as Spectrum ran it."""
    found = _NOTE.search(container.comment)
    if not (found and projection.report) or container.dp.option("ProjectionValid", 1, (1, 2)):
        return projection
    year, report = int(found[1]), projection.report
    warning = _(
        "Like the projection that was written into it, this copy can take people off ART from "
        "{year}. Spectrum takes nobody off, so its results will differ."
    ).format(year=year)
    report = replace(report, warnings=(*report.warnings, warning))
    return replace(projection, report=report).with_values(cd4_art_stops_from=year)


def comment_with(container: Container, year: int | None) -> bytes:
    others = _NOTE.sub(b"", container.comment)
    return others + b"Spectrum-Py: off ART from %d." % year if year else others
