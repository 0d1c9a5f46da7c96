"""The .spectrum file. docs/reference/projection-file.md describes its layout."""

import os
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any, TypeVar

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.demography.easyproj import VARIANTS
from spectrum_py.errors import InputError
from spectrum_py.formats.io.outputs import check_kind
from spectrum_py.formats.io.readable_json import Node, decode, encode, refuse_newer
from spectrum_py.formats.io.reading import read_bytes
from spectrum_py.formats.io.safe_write import back_up, write_atomically
from spectrum_py.formats.surveillance_file import (
    group_entry,
    read_age_survey,
    read_fit,
    read_groups,
)
from spectrum_py.i18n import _
from spectrum_py.memory import require_memory
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.attachments import CurveDraws, ImportReport, Region, StoredResults
from spectrum_py.projection.changes import Change
from spectrum_py.projection.declaration import Input
from spectrum_py.projection.inputs.cd4_options import as_released
from spectrum_py.projection.model import check_years

FORMAT = "Spectrum-Py projection"
FORMAT_VERSION = 3

Document = dict[str, Any]
T = TypeVar("T")


def _with_orphan_method(document: Document) -> Document:
    """Version 1 knew one way of counting orphans, and its projections keep it."""
    if not isinstance(document.get("inputs"), dict):
        return document  # The reader will name the damage.
    return document | {"inputs": {"orphan_method": "cohorts"} | document["inputs"]}


def _to_version_3(document: Document) -> Document:
    """Version 2 had no surveillance data and no scenarios."""
    return {"surveillance": [], "age_surveys": [], "fit": None, "changes": []} | document


#: Version n to the function that turns its document into version n + 1's. Whoever adds, renames
#: or reshapes an input raises FORMAT_VERSION and adds a step here, so that old files still open.
UPGRADES: dict[int, Callable[[Document], Document]] = {1: _with_orphan_method, 2: _to_version_3}

_STORED_INPUTS = {name: entry for name, entry in INPUTS.items() if entry.read is None}
_ALWAYS_WRITTEN = [name for name, entry in _STORED_INPUTS.items() if entry.default is not None]
#: A file of version 2 has these, and takes the defaults of the inputs added since.
_INPUTS_OF_VERSION_2 = """
    aim method base_population population_date total_fertility fertility_pattern
    sex_ratio_at_birth life_expectancy mortality_pattern migration driver cd4_driver prevalence
    incidence epidemic epidemic_start prevalence_includes_art art_reference_year
    adult_progression child_progression pattern_kind prevalence_ratios prevalence_sex_ratio
    incidence_ratios incidence_sex_ratio breastfeeding pmtct_regimen infant_feeding pmtct_unit
    pmtct_number pmtct_percent transmission_table fertility_ratio fertility_excludes_hiv
    births_shortcut art_unit art_number art_percent art_survival cotrimoxazole_percent
    child_art_unit child_art_number child_art_percent child_survival_cotrimoxazole
    child_survival_art child_survival_both early_diagnosis tb_incidence latent_tb
    tb_incidence_with_hiv spending_per_patient health_budget aids_admitted days_per_patient
    hospital_beds bed_occupancy measles_coverage measles_efficacy measles_fatality
    malaria_episodes malaria_fatality orphan_method dual_orphan_method never_married monogamous
    father_age_gap show_ranges range_draws range_seed vary_curve curve_low curve_high
    spread_progression spread_transmission spread_fertility spread_sex_ratio
    spread_art_mortality
""".split()  # noqa: SIM905
_PARTS = (
    *("format", "format_version", "title", "first_year", "last_year", "country", "variant"),
    *("sources", "inputs", "shelved", "regions", "curve_draws", "stored_results", "import_report"),
    *("surveillance", "age_surveys", "fit", "changes"),
)


def write_projection(
    projection: Projection, path: str | os.PathLike[str], backup: str = ""
) -> bool:
    """Save `projection`. A failure raises InputError and leaves the old file whole.

    True if a different file was there, and was first copied to `backup`.
    """
    check_kind(path, "projection")
    data = encode(_document(projection))
    try:
        _projection(decode(data))  # A good file is never replaced by one that would not open.
    except InputError as error:
        message = _("{file}: it could not be saved: {cause}")
        raise InputError(message.format(file=path, cause=error)) from None
    kept = bool(backup) and back_up(path, backup, data)
    write_atomically(path, data)
    return kept


def read_projection(path: str | os.PathLike[str], *, example: bool = False) -> Projection:
    """Open a .spectrum file. Raises InputError, with one line that names the file.

    An `example` takes the defaults of any inputs that were added after it was built.
    """
    try:
        data = read_bytes(path)
    except InputError as error:
        message = _("{file}: it could not be opened: {cause}")
        raise InputError(message.format(file=path, cause=error)) from None
    try:
        return _parse(data, example)
    except InputError as error:
        cause = " ".join(str(error).splitlines())
        raise InputError(_("{place}: {cause}").format(place=path, cause=cause)) from None


def _parse(data: bytes, example: bool) -> Projection:
    if not data.strip():
        raise InputError(_("the file is empty"))
    # Each number, list and entry becomes an object, and the arrays are then made from those.
    objects = 50 * data.count(b",") + 100 * sum(map(data.count, (b"[", b"{", b":")))
    require_memory(2 * len(data) + objects, _("open it on a larger computer"))
    foreign = InputError(_("it is not a Spectrum-Py projection"))
    try:
        document = decode(data)
    except InputError as error:
        ours = FORMAT.encode() in data[:1000].replace(b"\0", b"")
        raise (_damaged(error) if ours else foreign) from None
    if not isinstance(document, dict) or "format_version" not in document:
        raise foreign
    version = document["format_version"]
    refuse_newer(version, FORMAT_VERSION)
    if document.get("format") != FORMAT:
        raise foreign
    try:
        if type(version) is not int or version < 1:
            raise Node(version, "format_version").refusal(_("a version number is needed"))
        for step in range(version, FORMAT_VERSION):
            document = UPGRADES[step](document)
        older = example or version < 3
        if older:
            return _with_cd4_options(_projection(document, _INPUTS_OF_VERSION_2))
        return _projection(document)
    except InputError as error:
        raise _damaged(error) from None


def _damaged(cause: InputError) -> InputError:
    return InputError(_("the file is damaged: {cause}").format(cause=cause))


def _document(projection: Projection) -> Document:
    draws, stored, report = projection.curve_draws, projection.stored, projection.report
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "title": projection.title,
        "first_year": projection.first_year,
        "last_year": projection.last_year,
        "country": projection.country,
        "variant": projection.variant,
        "sources": dict(sorted(projection.sources.items())),
        "inputs": {
            name: projection[name] for name in _STORED_INPUTS if projection[name] is not None
        },
        "shelved": {
            name: dict(sorted(years.items())) for name, years in sorted(projection.shelved.items())
        },
        "regions": [
            {
                "name": region.name,
                "years": np.array(region.years),
                "prevalence": np.array(region.prevalence),
                "population": np.array(region.population),
            }
            for region in projection.regions
        ],
        "curve_draws": draws and asdict(draws),
        "stored_results": stored
        and {
            "version": stored.version,
            "first_year": stored.first_year,
            "series": {",".join(key): values for key, values in stored.series.items()},
        },
        "import_report": report and asdict(report),
        "surveillance": list(map(group_entry, projection.surveillance)),
        "age_surveys": list(map(asdict, projection.age_surveys)),
        "fit": projection.fit and asdict(projection.fit),
        "changes": list(map(asdict, projection.changes)),
    }


def _projection(document: Document, required: list[str] = _ALWAYS_WRITTEN) -> Projection:
    parts = Node(document).exactly(_PARTS)
    first_year, last_year = parts["first_year"].year(), parts["last_year"].year()
    check_years(first_year, last_year)
    years = range(first_year, last_year + 1)
    inputs = parts["inputs"].exactly(required, _STORED_INPUTS)
    shelved = parts["shelved"].exactly((), _STORED_INPUTS)
    return Projection._build(
        parts["title"].text(),
        first_year,
        last_year,
        {name: _value(INPUTS[name], node, years) for name, node in inputs.items()},
        sources={name: note.text() for name, note in parts["sources"].exactly((), INPUTS).items()},
        shelved={name: _shelf(INPUTS[name], node) for name, node in shelved.items()},
        country=_unless_null(parts["country"], Node.text),
        variant=_unless_null(parts["variant"], _variant),
        regions=tuple(map(_region, parts["regions"].items())),
        curve_draws=_unless_null(parts["curve_draws"], _curve_draws),
        stored=_unless_null(parts["stored_results"], _stored_results),
        report=_unless_null(parts["import_report"], _import_report),
        surveillance=read_groups(parts["surveillance"]),
        age_surveys=tuple(map(read_age_survey, parts["age_surveys"].items())),
        fit=_unless_null(parts["fit"], read_fit),
        changes=tuple(map(_change, parts["changes"].items())),
    )


def _change(node: Node) -> Change:
    parts = node.exactly(("subject", "kind", "value", "first_year", "last_year"))
    return Change(
        parts["subject"].text(),
        parts["kind"].text(),
        float(parts["value"].array()),
        parts["first_year"].year(),
        _unless_null(parts["last_year"], Node.year),
    )


def _with_cd4_options(projection: Projection) -> Projection:
    """Versions 1 and 2 had none of them."""
    if projection["cd4_art_number"] is None:
        return projection
    options = as_released(from_spectrum=projection.stored is not None)
    return projection.with_values(**{n: v for n, v in options.items() if projection[n] is None})


def _unless_null(node: Node, read: Callable[[Node], T]) -> T | None:
    return None if node.value is None else read(node)


def _variant(node: Node) -> str:
    if node.text() not in VARIANTS:
        raise node.refusal(_("“{name}” is not known").format(name=node.value))
    return node.value


def _value(entry: Input, node: Node, years: range) -> Any:
    return node.value if entry.is_flag or entry.choices else node.array(*entry.shape(years))


def _shelf(entry: Input, node: Node) -> dict[int, Array]:
    one_year = replace(entry, yearly=False, check=None)
    shelf = {}
    for key, cells in node.members().items():
        year = Node(int(key) if len(key) == 4 and key.isdecimal() else None, cells.place).year()
        shelf[year] = cells.array(*one_year.shape(()))
        try:
            one_year.validated(shelf[year])
        except InputError as error:
            raise cells.refusal(str(error)) from None
    return shelf


def _percentages(node: Node, *shape: int | None) -> Array:
    array = node.array(*shape)
    if ((array < 0) | (array > 100)).any():
        raise node.refusal(_("percentages from 0 to 100 are needed"))
    return array


def _sizes(node: Node, length: int) -> Array:
    array = node.array(length)
    if (array < 0).any():
        raise node.refusal(_("a number is negative"))
    return array


def _region(node: Node) -> Region:
    parts = node.exactly(("name", "years", "prevalence", "population"))
    years = tuple(year.year() for year in parts["years"].items())
    return Region(
        parts["name"].text(),
        years,
        tuple(_percentages(parts["prevalence"], len(years)).tolist()),
        tuple(_sizes(parts["population"], len(years)).tolist()),
    )


def _curve_draws(node: Node) -> CurveDraws:
    parts = node.exactly(("source", "first_year", "prevalence", "incidence", "weights", "medians"))
    prevalence = _percentages(parts["prevalence"], None, None)
    incidence = _unless_null(parts["incidence"], lambda c: _percentages(c, *prevalence.shape))
    return CurveDraws(
        parts["source"].text(),
        parts["first_year"].year(),
        prevalence,
        incidence,
        _sizes(parts["weights"], len(prevalence)),
        _percentages(parts["medians"], 1 if incidence is None else 2, prevalence.shape[1]),
    )


def _stored_results(node: Node) -> StoredResults:
    parts = node.exactly(("version", "first_year", "series"))
    series = {}
    length = None
    for key, values in parts["series"].members().items():
        if key.count(",") != 2:
            raise values.refusal(_("a name of the form indicator,sex,age is needed"))
        indicator, sex, age = key.split(",")
        series[indicator, sex, age] = values.array(length)
        length = len(values.value)
    return StoredResults(parts["version"].text(), parts["first_year"].year(), series)


def _import_report(node: Node) -> ImportReport:
    lists = ("taken", "not_taken", "warnings")
    parts = node.exactly(("source", *lists), ("fingerprint",))
    taken, not_taken, warnings = (tuple(map(Node.text, parts[name].items())) for name in lists)
    fingerprint = parts["fingerprint"].text() if "fingerprint" in parts else ""
    return ImportReport(parts["source"].text(), taken, not_taken, warnings, fingerprint)
