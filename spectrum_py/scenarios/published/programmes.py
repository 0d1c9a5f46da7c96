"""ART and PMTCT in every year, from published totals and a team's own figures."""

from dataclasses import dataclass, field, replace

import numpy as np

from spectrum_py.ages import FEMALE, MALE, Array
from spectrum_py.demography.countries import find_country
from spectrum_py.i18n import _, format_years
from spectrum_py.projection import Projection
from spectrum_py.projection.defaults.aim_manual import LATIN_AMERICA, WEST
from spectrum_py.scenarios.published.figures import Published, joined
from spectrum_py.scenarios.published.run import Run

PROGRAMMES = ("art", "child_art", "pmtct", "cotrimoxazole")

#: The last year without a programme, in regions that began early and in the others.
_BEGAN_EARLY, _BEGAN = 1995, 2002
#: Until its first figure, a programme grows as this power of time, much as the world's ART did.
_GROWTH = 1.6
#: Women's coverage less men's is this × c × (1 − c), where c is that of both. UNAIDS's 68% and 55%
#: for the world in 2018 give it.
_WOMEN_AHEAD = 0.55
#: This project's own round shares of the seven regimens, following WHO's guidelines.
_REGIMENS = {
    2004: (0.9, 0.05, 0, 0, 0.02, 0.03, 0),
    2008: (0.3, 0.45, 0, 0, 0.1, 0.15, 0),
    2010: (0, 0.4, 0.25, 0.03, 0.14, 0.16, 0.02),
    2013: (0, 0.03, 0.3, 0.1, 0.24, 0.3, 0.03),
    2016: (0, 0, 0, 0, 0.48, 0.48, 0.04),
    2023: (0, 0, 0, 0, 0.68, 0.29, 0.03),
}


@dataclass
class _Programme:
    """(row, year), with NaN where nothing is known. A year has one unit or the other."""

    number: Array
    percent: Array
    notes: list[str] = field(default_factory=list)

    @property
    def entered(self) -> list[int]:
        return np.flatnonzero(
            ~(np.isnan(self.number) & np.isnan(self.percent)).all(axis=0)
        ).tolist()


def with_programmes(projection: Projection, published: Published, run: Run) -> Projection:
    """Published percentages become numbers through `run`, as they are of everyone with HIV."""
    totals = _Totals(published, run)
    adults, children = totals.on_art()
    programmes = {
        "art": _Programme(adults, np.full_like(adults, np.nan), totals.notes("art")),
        "child_art": _Programme(
            children, np.full_like(children, np.nan), totals.notes("child_art")
        ),
        "pmtct": totals.pmtct(),
        "cotrimoxazole": _Programme(*np.full((2, 1, len(run.years)), np.nan)),
    }
    needs = {
        "art": run.adults_in_need,
        "child_art": run.children_in_need,
        "pmtct": run.mothers_with_hiv,
    }
    is_early = find_country(projection.country or "").region in (WEST, LATIN_AMERICA)
    for name, programme in programmes.items():
        _overrule(programme, name, published, run.years)
        if not programme.entered:
            continue
        _add_early_years(programme, name, run.years, _BEGAN_EARLY if is_early else _BEGAN)
        if name in needs:
            _keep_coverage(programme, needs[name], run.years)
        for unit, values in (
            ("number", programme.number.round()),
            ("percent", programme.percent.round(2)),
        ):
            key = f"cd4_{name}_{unit}"
            projection = projection.with_values(**{key: values.reshape(projection[key].shape)})
            note = "" if np.isnan(values).all() else joined(*programme.notes)
            projection = projection.with_source(key, note)
    return projection


class _Totals:
    def __init__(self, published: Published, run: Run) -> None:
        self._figures, self._run = published.figures, run
        self._split = self._shared = False

    def _row(self, name: str) -> Array:
        values = self._figures[name].values if name in self._figures else {}
        return np.array([values.get(year, np.nan) for year in self._run.years], dtype=float)

    def _treated(self, group: str, with_hiv: Array) -> Array:
        return _first(
            self._row(f"art_{group}_number"), self._row(f"art_{group}_percent") * with_hiv / 100
        )

    def on_art(self) -> tuple[Array, Array]:
        """Adults as (sex, year), and children as (1, year)."""
        by_sex, young = self._run.adults_with_hiv, self._run.children_with_hiv
        adults, everyone = by_sex.sum(axis=0), by_sex.sum(axis=0) + young
        sexes = np.array(
            [self._treated("men", by_sex[MALE]), self._treated("women", by_sex[FEMALE])]
        )
        children, all_ages = self._treated("children", young), self._treated("all", everyone)
        both = _first(sexes.sum(axis=0), self._treated("adults", adults), all_ages - children)
        children = _first(children, all_ages - both)
        self._shared = bool((np.isnan(both) & ~np.isnan(all_ages)).any())
        both, children = (
            _first(both, all_ages * adults / everyone),
            _first(children, all_ages * young / everyone),
        )

        self._split = bool((np.isnan(sexes).all(axis=0) & ~np.isnan(both)).any())
        coverage = both / adults
        ahead = _WOMEN_AHEAD * np.maximum(coverage * (1 - coverage), 0)
        women = by_sex[FEMALE] * (coverage + ahead * by_sex[MALE] / adults)
        sexes = _first(sexes, both - sexes[::-1], np.array([both - women, women]))
        return np.maximum(sexes, 0), np.maximum(children, 0)[None]

    def pmtct(self) -> _Programme:
        """Coverage is preferred to the number, as it does not depend on our count of mothers."""
        regimens, percent = _regimens(self._run.years), self._row("pmtct_percent").clip(0, 100)
        number = np.where(np.isnan(percent), self._row("pmtct_number"), np.nan)
        sources = [
            each.source
            for name, each in self._figures.items()
            if name in ("pmtct_percent", "pmtct_number")
        ]
        assumed = [_("The split between regimens is assumed.")] if sources else []
        return _Programme(number * regimens, percent * regimens, sources + assumed)

    def notes(self, programme: str) -> list[str]:
        groups = (
            ("children", "all") if programme == "child_art" else ("men", "women", "adults", "all")
        )
        names = [f"art_{group}_{unit}" for group in groups for unit in ("number", "percent")]
        notes = [self._figures[name].source for name in names if name in self._figures]
        if self._shared:
            notes.append(_("Children are assumed to have the same coverage as adults."))
        if self._split and programme == "art":
            notes.append(_("The split between men and women is assumed."))
        return notes


def _first(*choices: Array) -> Array:
    """In each cell, the first of `choices` that is not empty."""
    result = choices[0]
    for choice in choices[1:]:
        result = np.where(np.isnan(result), choice, result)
    return result


def _regimens(years: range) -> Array:
    """(regimen, year)"""
    return np.array(
        [np.interp(years, list(_REGIMENS), row) for row in zip(*_REGIMENS.values(), strict=True)]
    )


def _overrule(programme: _Programme, name: str, published: Published, years: range) -> None:
    units = {"number": programme.number, "percent": programme.percent}
    for unit, values in units.items():
        if given := published.inputs.get(f"cd4_{name}_{unit}"):
            programme.notes.append(given.source)
            for year, rows in given.by_year.items():
                if year in years:
                    # Regimens are one whole, but each sex stands alone.
                    replaced = ~np.isnan(rows) | (name == "pmtct")
                    for either in units.values():
                        either[replaced, years.index(year)] = np.nan
                    values[replaced, years.index(year)] = rows[replaced]


def _add_early_years(programme: _Programme, name: str, years: range, began: int) -> None:
    first = programme.entered[0]
    early = np.arange(max(began - years[0], 0), first)
    if len(early) < 2 or not np.nansum([programme.number[:, first], programme.percent[:, first]]):
        return
    grown = ((early + years[0] - began) / (years[first] - began)) ** _GROWTH
    for values in (programme.number, programme.percent):
        reached = values[:, first, None]
        if name == "pmtct" and not np.isnan(reached).all():
            reached = np.nansum(reached) * _regimens(years)[:, early]
        values[:, early] = reached * grown
    note = _("{years}: an assumed growth from none.")
    programme.notes.append(note.format(years=format_years(early + years[0])))


def _keep_coverage(programme: _Programme, need: Array, years: range) -> None:
    """A number that carried on would be a falling coverage, or one above the need."""
    last = programme.entered[-1]
    if last + 1 == len(years) or np.isnan(programme.number[:, last]).all():
        return
    shares = 100 * programme.number[:, last] / need[..., last]
    together = shares if need.ndim > 1 else np.nansum(shares)
    programme.percent[:, last + 1] = shares * 100 / np.maximum(together, 100)
    note = _("From {year}: the coverage of {last} carries on.")
    programme.notes.append(note.format(year=years[last + 1], last=years[last]))


def with_classic_programmes(projection: Projection, run: Run) -> Projection:
    """The same people served on the classic method, so that a change of method loses nothing."""
    outcome = run.outcome
    assert outcome.on_pmtct is not None
    on_art = outcome.on_art[..., 0].sum(axis=1)
    values = {
        "art_number": on_art[:, 15:].sum(axis=1).round(),
        "child_art_number": on_art[:, :15].sum(axis=1).round(),
        "pmtct_percent": (100 * outcome.on_pmtct[:, 0] / run.mothers_with_hiv)
        .clip(0, 100)
        .round(1),
    }
    note = _("From this projection's results on the CD4 method.")
    filled = projection.with_values(
        **values,
        art_unit="number",
        child_art_unit="number",
        art_survival=98,
        pmtct_regimen="azt_nevirapine",
    )
    notes = {name: note for name, value in values.items() if value.any()}
    return replace(filled, sources={**filled.sources, **notes})
