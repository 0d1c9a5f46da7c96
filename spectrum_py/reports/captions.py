"""What every output says beside its figures: whose they are, by which method, and what to mind."""

from collections.abc import Iterable

from spectrum_py.i18n import N_, _
from spectrum_py.indicators import INDICATORS, why_lacking
from spectrum_py.projection.declaration import METHODS
from spectrum_py.results import Results

NOT_OFFICIAL = N_(
    "These figures are projections made with Spectrum-Py from the inputs listed. They are not "
    "official estimates."
)


def method_name(results: Results) -> str:
    return _(METHODS[results.method])


def caption(results: Results) -> str:
    """The projection's title and its method."""
    return f"{results.title} · {method_name(results)}"


def warning_notes(results: Results) -> list[str]:
    warnings = [_("Warning: {warning}").format(warning=text) for text in results.warnings]
    return [*total_note(results), *warnings]


def total_note(results: Results) -> list[str]:
    note = _("This is the total of: {titles}.").format(titles=_("; ").join(results.parts))
    return [note] if results.parts else []


def indicator_notes(results: Results, indicators: Iterable[str]) -> list[str]:
    """Why some of `indicators` are lacking, and the cautions on the others, each said once."""
    concerned: dict[str, list[str]] = {}
    for id in dict.fromkeys(indicators):
        if note := why_lacking(results, INDICATORS[id]) or results.cautions.get(id):
            concerned.setdefault(note, []).append(_(INDICATORS[id].label))
    return [f"{_('; ').join(labels)} — {note}" for note, labels in concerned.items()]


def with_unit(label: str, unit: str) -> str:
    """A translated label with its declared unit, unless that only says that people are counted."""
    if unit in ("", "people", "people a year", "children", "cases a year"):
        return label
    return f"{label} ({_(unit)})"
