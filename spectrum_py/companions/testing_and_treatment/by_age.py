"""The reference scenario by age: the paper's figures 10 to 13."""

from collections.abc import Iterator

from spectrum_py.ages import FEMALE, MALE, Array
from spectrum_py.companions.testing_and_treatment.equations import Epidemic
from spectrum_py.companions.testing_and_treatment.outcomes import (
    in_age_groups,
    incidence_by_age,
    incidence_by_group,
)
from spectrum_py.content.blocks import SEX_COLOURS, Cell, Chart, Number, Pyramid, Series, Table
from spectrum_py.i18n import _
from spectrum_py.indicators.group_sums import ratio
from spectrum_py.projection.declaration import ADULT_AGE_GROUP, AGE_GROUP

Ages = range | list[str]
_ADULT_AGES = range(14, 71)
_GROUPS = [group.replace("-", "–") for group in AGE_GROUP.items]


def _round_years(epidemic: Epidemic, step: int, most: int) -> list[int]:
    return [year for year in epidemic.years[1:] if year % step == 0][:most] or [epidemic.years[-1]]


def charts_by_age(epidemic: Epidemic, scenario: str) -> Iterator[Chart]:
    def by_sex(
        titles: tuple[str, str],
        values: Array,
        ages: Ages,
        years: list[int],
        unit: str,
        decimals: int,
    ) -> Iterator[Chart]:
        for sex, title in zip((MALE, FEMALE), titles, strict=True):
            lines = [Series(str(y), values[epidemic.years.index(y), sex]) for y in years]
            yield Chart(title, ages, lines, _("Age"), unit, decimals=decimals, subtitle=scenario)

    decades, early = _round_years(epidemic, 10, 6), _round_years(epidemic, 5, 6)
    titles = _("Men's incidence by age, over time"), _("Women's incidence by age, over time")
    incidence = incidence_by_age(epidemic)[..., _ADULT_AGES]
    yield from by_sex(titles, incidence, _ADULT_AGES, decades, _("Percent a year"), 2)
    titles = _("Men's prevalence by age, over time"), _("Women's prevalence by age, over time")
    infected = in_age_groups(epidemic.untreated + epidemic.on_art)
    prevalence = ratio(infected, in_age_groups(epidemic.population))
    yield from by_sex(titles, prevalence, _GROUPS, early, _("Percent"), 1)
    titles = _("Men's deaths by age, over time"), _("Women's deaths by age, over time")
    deaths = in_age_groups(epidemic.deaths)[..., 1:]  # infants' deaths would dwarf the others
    yield from by_sex(titles, deaths, _GROUPS[1:], early, _("Deaths of all causes"), 0)
    yield from _pyramids(epidemic, early[:4], scenario)


def _pyramids(epidemic: Epidemic, years: list[int], scenario: str) -> Iterator[Pyramid]:
    people = in_age_groups(epidemic.population)[[epidemic.years.index(year) for year in years]]
    for year, (men, women) in zip(years, people, strict=True):
        yield Pyramid(
            _("{indicator}, {year}").format(indicator=_("Population"), year=year),
            _GROUPS,
            [
                Series(_("Male"), men, colour=SEX_COLOURS["male"]),
                Series(_("Female"), women, colour=SEX_COLOURS["female"]),
            ],
            _("Age"),
            _("People"),
            subtitle=scenario,
            reach=people.max(),
        )


def incidence_table(epidemic: Epidemic, scenario: str) -> Table:
    incidence = incidence_by_group(epidemic)
    rows: list[list[Cell]] = []
    for sex, label in ((MALE, _("Male")), (FEMALE, _("Female"))):
        rows.append([label])
        for year, values in zip(epidemic.years, incidence[:, sex], strict=True):
            rows.append([year, *(Number(value, 2) for value in values)])
    header = [_("Year"), *ADULT_AGE_GROUP.items]
    return Table(_("Incidence by age group and year (%)"), header, rows, subtitle=scenario)
