"""What every output says beside its figures: whose they are, by which method, and the cautions."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from spectrum_py.i18n import N_, _, format_number
from spectrum_py.indicators import INDICATORS, why_lacking
from spectrum_py.notices import Level, most_serious_first
from spectrum_py.projection.declaration import METHODS
from spectrum_py.results import Results

NOT_OFFICIAL = N_(
    "These figures are projections made with Spectrum-Py from the inputs listed. They are not "
    "official estimates."
)


def method_name(results: Results) -> str:
    return _(METHODS[results.method])


def methods_of(all_results: Sequence[Results]) -> str:
    return " · ".join(dict.fromkeys(map(method_name, all_results)))


def caption(results: Results) -> str:
    """The projection's title and its method."""
    return f"{results.title} · {method_name(results)}"


def warning_notes(results: Results) -> list[str]:
    warnings = [_("Warning: {warning}").format(warning=text) for text in results.warnings]
    return [*total_note(results), *warnings]


def warnings_of(
    all_results: Sequence[Results], level: Level, but: Collection[str] = ()
) -> list[str]:
    """Each is said once, and names its projections unless it is about all of them."""
    concerned: dict[str, list[str]] = {}
    for name, results in zip(names_of(all_results), all_results, strict=True):
        for warning in most_serious_first(results.warnings):
            if warning.level == level and warning not in but:
                concerned.setdefault(warning, []).append(name)
    return [
        warning if len(names) == len(all_results) else f"{', '.join(names)} — {warning}"
        for warning, names in concerned.items()
    ]


def total_note(results: Results) -> list[str]:
    note = _("This is the total of: {titles}.").format(titles=_("; ").join(results.parts))
    return [note] if results.parts else []


def indicator_notes(results: Results, indicators: Iterable[str]) -> list[str]:
    """Why some of `indicators` are missing, and the cautions on the others, each said once."""
    concerned: dict[str, list[str]] = {}
    for id in dict.fromkeys(indicators):
        if note := why_lacking(results, INDICATORS[id]) or results.cautions.get(id):
            concerned.setdefault(note, []).append(_(INDICATORS[id].label))
    return [f"{_('; ').join(labels)} — {note}" for note, labels in concerned.items()]


def distinct(titles: Sequence[str]) -> list[str]:
    """Titles that are alike are numbered in order."""
    titles = [" ".join(title.split()) or _("Untitled") for title in titles]
    counts, seen = Counter(titles), Counter[str]()
    names = []
    for title in titles:
        seen[title] += 1
        names.append(f"{title} [{seen[title]}]" if counts[title] > 1 else title)
    return names


def names_of(results: Sequence[Results]) -> list[str]:
    """What tells projections apart: the title, with the method where those differ."""
    if len({each.method for each in results}) < 2:
        return distinct([each.title for each in results])
    suffixes = [f" ({_(METHODS[each.method])})" for each in results]
    pairs = zip(results, suffixes, strict=True)
    return distinct([each.title.removesuffix(suffix) + suffix for each, suffix in pairs])


def range_note(results: Sequence[Results]) -> list[str]:
    draws = sorted({each.draws for each in results if each.draws})
    note = _("Ranges are 95% plausibility bounds, from {draws} draws.")
    return [note.format(draws=" / ".join(map(format_number, draws)))] if draws else []
