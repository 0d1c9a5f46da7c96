"""The public functions."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from importlib.resources import as_file, files
from os import PathLike
from pathlib import Path

from spectrum_py import engine, scenarios
from spectrum_py.ages import checked_spans
from spectrum_py.analysis.review import review
from spectrum_py.demography.countries import find_country
from spectrum_py.errors import InputError
from spectrum_py.formats.projection_file import read_projection, write_projection
from spectrum_py.i18n import N_, _
from spectrum_py.notices import Notice
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import ImportReport
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION
from spectrum_py.results import Progress, Results
from spectrum_py.scenarios.builder import asked_changes, check_first_year
from spectrum_py.workers import cores

FilePath = str | PathLike[str]

_EXAMPLES = {
    "botswana": N_("Botswana"),
    "botswana-without-aids": N_("Botswana without AIDS"),
    "cote-divoire": N_("Côte d'Ivoire"),
    "dominican-republic": N_("Dominican Republic"),
    "kenya": N_("Kenya"),
    "malawi": N_("Malawi"),
    "classic-with-regions": N_("Classic method, with regions (invented)"),
    "surveillance-to-fit": N_("Surveillance data to fit (invented)"),
}


def examples() -> dict[str, str]:
    """Each example's name, which `load` takes, and its title."""
    return {name: _(title) for name, title in _EXAMPLES.items()}


def example_title(path: FilePath) -> str | None:
    """The English title of the example that `path` names, unless a file has that name."""
    return None if Path(path).is_file() else _EXAMPLES.get(str(path))


def load(path: FilePath) -> Projection:
    """Open a projection.

    Args:
        path: A `.spectrum` file, a Spectrum `.PJNZ` file, or the name of an example, such as
            `"botswana"`. A file of that name comes before the example. A Spectrum file in a zip
            is named as `regions.zip/North.PJNZ`.

    Returns:
        The projection. The file is never changed.

    Raises:
        InputError: The file is missing, damaged or of another kind.
    """
    file = Path(path)
    if title := example_title(path):
        with as_file(files("spectrum_py.projections") / f"{path}.spectrum") as example:
            found = read_projection(example, example=True).with_title(_(title))
        return replace(found, sources={name: _(note) for name, note in found.sources.items()})
    if file.suffix.lower() in (".pjnz", ".zip"):
        from spectrum_py.formats.pjnz import read_pjnz

        return read_pjnz(file)
    return read_projection(file)


def save(projection: Projection, path: FilePath) -> None:
    """Write a projection to a `.spectrum` file.

    Args:
        projection: What to save, with every input and source note.
        path: The file to write. If writing fails, a file already there is left whole.

    Raises:
        InputError: The file cannot be written, its name ends in `.PJNZ`, or a file of another
            kind is there.
    """
    if Path(path).suffix.lower() == ".pjnz":
        message = _("{file}: Spectrum's own files are never written. Use a name in .spectrum.")
        raise InputError(message.format(file=Path(path).name))
    write_projection(projection, Path(path))


def new_projection(
    country: str,
    first_year: int = 1970,
    last_year: int = 2030,
    *,
    variant: str = "medium",
    prevalence: FilePath | Mapping[int, float] | None = None,
    prevalence_draws: FilePath | None = None,
    data: FilePath | Sequence[FilePath] = (),
    epidemic: str | None = None,
    progression: str = "fast",
    method: str | None = None,
    title: str | None = None,
) -> Projection:
    """Make a country's projection on UN demography.

    Args:
        country: An ISO code, or a name in English, French, Spanish or Portuguese.
        first_year: From 1950.
        last_year: Up to 2100.
        variant: The UN's fertility: `"low"`, `"medium"` or `"high"`.
        prevalence: An EPP file, a spreadsheet, or a mapping from year to percent at ages 15–49.
            Without it there is no HIV.
        prevalence_draws: An EPP `.SPU` file, for the ranges.
        data: A file, or several, of published estimates, programme data or UN demography. They
            fill the curve, ART and PMTCT. A curve in `prevalence` is used in place of theirs.
        epidemic: `"generalised"` or `"concentrated"`. By default, generalised; with `data`,
            concentrated if prevalence never reached 1%.
        progression: `"fast"` or `"slow"`, for the classic method.
        method: `"classic"` or `"cd4"`. By default, classic; with `data`, CD4.
        title: By default, the country's name.

    Returns:
        The projection. Without `data`, it has no ART and no PMTCT until you enter them.

    Raises:
        InputError: An argument or a file is wrong. The message names the place and the cause.

    Example:
        >>> zambia = new_projection("Zambia", prevalence={1980: 0, 1998: 15, 2030: 10})
    """
    if progression not in ADULT_PROGRESSION:
        message = _("Progression: “{value}” is neither fast nor slow")
        raise InputError(message.format(value=progression))

    def with_own_inputs(projection: Projection) -> Projection:
        projection = projection.with_values(adult_progression=ADULT_PROGRESSION[progression])
        if isinstance(prevalence, Mapping):
            projection = with_points(projection, "prevalence", prevalence)
        elif prevalence is not None:
            projection = _with_file(projection, Path(prevalence))
        if prevalence_draws is not None:
            projection = with_draws(projection, Path(prevalence_draws))
        return projection.with_title(title or projection.title)

    found = find_country(country)
    if paths := [data] if isinstance(data, str | PathLike) else list(data or ()):
        from spectrum_py.formats.published import DataFile, from_data

        return from_data(
            [DataFile(path) for path in paths],
            found,
            (first_year, last_year),
            variant=variant,
            method=method or "cd4",
            epidemic=epidemic,
            own_inputs=with_own_inputs,
        )
    projection = scenarios.create(found.label, first_year, last_year, found, variant)
    projection = with_own_inputs(projection.with_values(epidemic=epidemic or "generalised"))
    return scenarios.ready_to_run(projection, method or "classic")


def _with_file(projection: Projection, path: Path) -> Projection:
    from spectrum_py.formats.curves.curve_files import read_curve_file

    curve = read_curve_file(path, projection)
    projection = curve.apply()
    if curve.warnings:
        report = ImportReport(path.name, tuple(curve.summary), (), tuple(curve.warnings))
        return replace(projection, report=report)
    return projection


def with_draws(projection: Projection, path: Path) -> Projection:
    before = projection.curve_draws
    projection = _with_file(projection, path)
    if projection.curve_draws is before:
        raise InputError(
            _("{file}: it contains no draws. Choose EPP's .SPU file.").format(file=path.name)
        )
    return projection


def run(
    projection: Projection,
    method: str | None = None,
    draws: int = 0,
    seed: int = 0,
    *,
    ages: str | Iterable[str] = (),
    progress: Progress | None = None,
) -> Results:
    """Calculate every indicator of a projection.

    Args:
        projection: The inputs.
        method: `"classic"` or `"cd4"`. By default, the projection's own.
        draws: The number of runs behind the 95% ranges. With 0 there are no ranges.
        seed: The same seed gives the same ranges.
        ages: Spans of ages to add to the rows, such as `["10-19", "50+"]`. `series` and `bounds`
            give any other span too, by running the projection and its draws again.
        progress: Called with (draws done, draws in all). It may raise an exception to stop.

    Returns:
        The results. Read their `warnings` before their figures.

    Raises:
        InputError: The inputs cannot be run.

    Example:
        >>> prevalence = run(load("botswana")).series("prevalence", age="15-49")
    """
    return engine.run(
        projection,
        method,
        draws,
        seed,
        ages=checked_spans(ages),
        progress=progress,
        workers=cores(),
    )


def check(projection: Projection, previous: Projection | None = None) -> tuple[Notice, ...]:
    """Run a projection, and give everything that its checks find.

    Args:
        projection: The inputs. They are run by their own method.
        previous: Last year's projection. The checks then say which inputs have changed, and
            which results were revised by over a tenth.

    Returns:
        Messages, most serious first: those of `Results.warnings`, and any from the import of its
        file. Each is a string with a `level` (`"serious"`, `"caution"` or `"note"`) and the id
        of its `check`.

    Raises:
        InputError: The inputs cannot be run.

    Example:
        >>> serious = [found for found in check(load("botswana")) if found.level == "serious"]
    """
    return review(projection, previous)


def scenario(
    projection: Projection,
    first_year: int,
    *,
    until: int | None = None,
    scale: Mapping[str, float] | None = None,
    target: Mapping[str, float] | None = None,
    last_year: int | None = None,
    title: str | None = None,
    method: str | None = None,
) -> Projection:
    """A projection in which programmes or transmission change, and the epidemic responds.

    Args:
        projection: The baseline. The scenario has its results in the years before `first_year`.
        first_year: The first year of the change.
        until: The last year of a scaling, and the year in which a target is reached. Without it,
            a scaling goes on and a target is reached in the last year.
        scale: `"adult-art"`, `"child-art"`, `"pmtct"` or `"transmission"`, to a factor on the
            baseline. 0.7 is a cut of 30%.
        target: The same names, to a percentage: of those in need, or of the baseline's
            transmission rate.
        last_year: The scenario's last year, if not the baseline's.
        title: By default, the baseline's with the first change in words.
        method: `"cd4"` first moves a classic projection to the CD4 method, which scenarios need.

    Returns:
        A new projection, which `run` and `save` take like any other.

    Raises:
        InputError: A name, a year or a value is impossible, or the method is the classic one.

    Example:
        >>> cut = scenario(load("malawi.PJNZ"), 2026, scale={"adult-art": 0.7})
    """
    changes = asked_changes(projection, first_year, until, last_year, scale or {}, target or {})
    made = scenarios.with_changes(engine.on_method(projection, method), changes, title, last_year)
    check_first_year(first_year, made)
    return made


def fit(
    projection: Projection,
    data: FilePath | None = None,
    seed: int = 0,
    *,
    part: str = "curve",
    progress: Progress | None = None,
) -> Projection:
    """Fit a projection's epidemic to clinic and survey data.

    Args:
        projection: Its demography and treatment should be entered first.
        data: A spreadsheet of surveillance data, which replace the projection's own.
        seed: The same seed gives the same fit.
        part: `"curve"`; `"ratios"`, which fits the age and sex ratios to the projection's surveys
            by age and sex; or `"both"`.
        progress: Called with (work done, work in all). It may raise an exception to stop.

    Returns:
        A new projection. A fitted curve puts it on the CD4 method, and gives its `incidence`, its
        `prevalence`, its regions and its ranges. The `warnings` of its results say which data
        disagree with the fit, and whether the fit is out of date.

    Raises:
        InputError: The data are too few or impossible. The message names the place and the cause.

    Warns:
        UserWarning: The fit did not converge, or part of the spreadsheet was not used.

    Example:
        >>> results = run(fit(new_projection("Zambia"), "clinics.xlsx"), draws=300)
    """
    from spectrum_py.checks.fit import NOT_CONVERGED, fit_warnings
    from spectrum_py.fitting.parts import fit_parts
    from spectrum_py.formats.surveillance_table import read_surveillance_table

    if data is not None:
        table = read_surveillance_table(data, projection)
        projection = replace(projection, surveillance=table.groups)
        for text in table.warnings:
            warnings.warn(text, stacklevel=2)
    fitted = fit_parts(projection, part, seed, progress)
    for notice in fit_warnings(fitted):
        if notice.check == NOT_CONVERGED.id:
            warnings.warn(str(notice), stacklevel=2)
    return fitted
