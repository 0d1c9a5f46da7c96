"""Deciding what to write: the edits that Spectrum can take faithfully, and why not the others."""

from dataclasses import replace
from typing import Any

import numpy as np

from spectrum_py import engine, scenarios
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.formats.pjnz.demography import rescaled_until
from spectrum_py.formats.pjnz.importer import goals_of
from spectrum_py.formats.pjnz.writing import (
    cd4_curve,
    cd4_natural_history,
    cd4_options,
    cd4_programmes,
    demography,
    effects,
    origin,
    testing,
)
from spectrum_py.formats.pjnz.writing.cd4_curve import CURVE, SEX_RATIO
from spectrum_py.formats.pjnz.writing.edit import Flags, NoPlace, Part, Writers, years_that_differ
from spectrum_py.i18n import _, format_years
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.antenatal import antenatal_prevalence
from spectrum_py.projection.curves import entered_points
from spectrum_py.projection.differences import changed_inputs, differs, inputs_in_use
from spectrum_py.projection.model import same

WRITERS: Writers = {
    **demography.WRITERS,
    **cd4_curve.WRITERS,
    **cd4_programmes.WRITERS,
    **cd4_options.WRITERS,
    **cd4_natural_history.WRITERS,
    **testing.WRITERS,
}
#: Inputs with no block that are not listed as such: their effect is written, or has its own line.
_DEALT_WITH = (
    "aim",
    "method",
    "cd4_driver",
    "prevalence",
    "status_known_percent",
    "cd4_art_stops_from",
)


class Plan:
    """The inputs of the original and those wanted in the copy, both over the file's years."""

    def __init__(self, projection: Projection, original: Projection, container: Container) -> None:
        self._original, self._container, self._dp = original, container, container.dp
        self.not_written: list[str] = []
        #: Part to why the file cannot take an edit of it.
        self._barred: dict[Part, str] = {}
        self.projection = edited = self._comparable(projection)
        self.old = effects.effects(original, self._dp)
        self.new = dict(self.old)
        self._bar_what_spectrum_works_out()

        # A classic projection's curve and programmes mean something else, so they stay out.
        in_use = {entry.name for entry in inputs_in_use(edited)} - set(CURVE)
        self.has_hiv = edited["aim"] and original["aim"]
        self.has_cd4 = self.has_hiv and edited["method"] == original["method"] == "cd4"
        values = effects.effects(edited, self._dp)
        for part in WRITERS if self.has_hiv else demography.WRITERS:
            shared = [name for name in part if name in in_use and name in self.old]
            self.new |= {name: self._in_file(name, values[name]) for name in shared}
        if self.has_hiv:
            self._outcome = engine.outcome(edited)
            self._follow_testing()
        if self.has_cd4 and self._curve_was_edited():
            self._want_curve()
        self._keep_rescaled_migration()
        for part, cause in self._barred.items():
            self.give_up(part, cause)
        self._list_the_rest(projection)

    def edited_parts(self) -> list[Part]:
        parts = (part for part in WRITERS if part[0] in self.old)
        return [part for part in parts if self.edited_years(part).any()]

    def edited_years(self, part: Part) -> Flags:
        return years_that_differ(part, self.new, self.old, len(self._dp.years))

    def describe(self, part: Part, years: Any = True) -> str:
        """The part's edited inputs, with their years."""
        lines = []
        for name in part:
            edited = self.edited_years((name,)) & years
            if edited.any():
                when = np.array(self._dp.years)[edited].tolist() if INPUTS[name].yearly else []
                lines.append(_named(_(INPUTS[name].label), when))
        return _("; ").join(lines)

    def give_up(self, part: Part, cause: str, years: Any = True) -> None:
        """Leave a part as it is in the file, in some years or in all, and say so."""
        if described := self.describe(part, years):
            self._refuse(described, cause)
        for name in part:
            yearly = INPUTS[name].yearly
            self.new[name] = (
                np.where(years, self.old[name], self.new[name]) if yearly else self.old[name]
            )

    def has_its_curve(self, reopened: Projection) -> bool:
        """If not, the curve is now to be written too.

        A file may have opened with its stored incidence, which does not outlast a new run.
        """
        unedited = self.has_cd4 and CURVE not in (*self._barred, *self.edited_parts())
        if not (unedited and differs(reopened["incidence"], self.old["incidence"]).any()):
            return True
        self.old["incidence"] = reopened["incidence"]
        self._want_curve()
        return False

    def _want_curve(self) -> None:
        self.new["incidence"] = self._in_file(
            "incidence", effects.incidence(self.projection, self._outcome)
        )

    def _refuse(self, what: str, cause: str) -> None:
        self.not_written.append(_("{place}: {cause}").format(place=what, cause=cause) + ".")

    def _in_file(self, name: str, value: Any) -> Any:
        return value[..., : len(self._dp.years)] if INPUTS[name].yearly else value

    def _comparable(self, projection: Projection) -> Projection:
        """From the file's first year to its last at least, with nothing that Spectrum cannot do.

        Later years stay, since empty years before them are filled on the way to their entries.
        """
        projection, original = engine.on_method(projection, None), self._original
        years = original.first_year, max(projection.last_year, original.last_year)
        if projection.years != original.years:
            cause = _("the file keeps its own, {first}–{last}")
            self._refuse(
                _("The years {first}–{last}").format(
                    first=projection.first_year, last=projection.last_year
                ),
                cause.format(first=original.first_year, last=original.last_year),
            )
            projection = scenarios.change_years(projection, *years)
        if not origin.has_fingerprint(projection):
            projection = origin.with_inputs_read_since(
                projection, scenarios.change_years(original, *years), self._container
            )
        if any(change.subject != "transmission" for change in projection.changes):
            cause = _("Spectrum cannot repeat this scenario, so its baseline is written")
            self._refuse(_("; ").join(change.words() for change in projection.changes), cause)
            projection = replace(projection, changes=())
        return projection

    def _bar_what_spectrum_works_out(self) -> None:
        if self._original["method"] != "cd4":
            return
        if goals_of(self._container):
            cause = _("in this file, Spectrum takes it from its Goals module")
            self._barred = {CURVE: cause, SEX_RATIO: cause}
        elif self._original["prevalence"][0] > 0:
            self._barred = {CURVE: _("the file starts in mid-epidemic, from results of its own")}

    def _curve_was_edited(self) -> bool:
        edited, original = self.projection, self._original
        driver = edited["cd4_driver"]
        if edited.changes or driver != original["cd4_driver"]:
            return True
        # Entries after the file's years shape the curve only where its last years are empty.
        is_open = np.isnan(original[driver][-1])
        later = max(entered_points(edited, driver), default=0) > original.last_year
        return (is_open and later) or differs(
            self._in_file(driver, edited[driver]), original[driver]
        ).any()

    def _follow_testing(self) -> None:
        """Percentages who know become numbers, and a prevalence follows the counts beside it."""
        known = effects.knowing_status(self.projection, self._outcome)
        self.new["status_known_number"] = self._in_file("status_known_number", known)
        prevalence = self.new["anc_prevalence"]
        stale = self.edited_years(("anc_testing",)) & (prevalence == self.old["anc_prevalence"])
        counted = self._in_file("anc_prevalence", antenatal_prevalence(self.projection))
        self.new["anc_prevalence"] = np.where(stale, counted, prevalence)

    def _keep_rescaled_migration(self) -> None:
        if until := rescaled_until(self._dp):
            cause = _("Spectrum rescales this file's population to its targets in those years")
            self.give_up(demography.MIGRATION, cause, np.array(self._dp.years) <= until)

    def _list_the_rest(self, given: Projection) -> None:
        edited, original = self.projection, self._original
        if edited["aim"] != original["aim"]:
            self._refuse(
                _(INPUTS["aim"].label),
                _("the file keeps its own modules, so only demography is written"),
            )
        elif self.has_hiv and not self.has_cd4:
            cause = (
                _("Spectrum lacks the classic method; move the projection to the CD4 method first")
                if edited["method"] == "classic"
                else _("this file's inputs for the CD4 method could not be read")
            )
            self._refuse(_("The curve and the programmes"), cause)
        dealt_with = {name for part in WRITERS for name in part}.union(_DEALT_WITH)
        for entry, years in changed_inputs(original, edited):
            if entry.name == "suppressed_percent":
                cause = _("Spectrum needs the numbers tested and suppressed")
                self._refuse(_named(_(entry.label), years), cause)
            elif entry.name not in dealt_with:
                self._refuse(_named(_(entry.label), years), str(NoPlace()))
        for label, own, theirs in (
            (_("Title"), given.title, original.title),
            (_("Surveillance data"), given.surveillance, original.surveillance),
            (_("Surveys by age and sex"), given.age_surveys, original.age_surveys),
        ):
            if (own or origin.has_fingerprint(given)) and not same(own, theirs):
                self._refuse(label, _("change it in Spectrum"))


def _named(label: str, years: list[int]) -> str:
    return f"{label} ({format_years(years)})" if years else label
