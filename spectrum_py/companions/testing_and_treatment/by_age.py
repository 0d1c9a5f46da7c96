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

_ADULT_AGES = range(14, 71)


def _round_years(epidemic: Epidemic, step: int, most: int) -> list[int]:
    return [year for year in epidemic.years[1:] if year % step == 0][:most] or [epidemic.years[-1]]


def charts_by_age(epidemic: Epidemic, scenario: str) -> Iterator[Chart]:
    def by_sex(
        titles: tuple[str, str],
        values: Array,
        ages: range,
        years: list[int],
        unit: str,
        decimals: int,
    ) -> Iterator[Chart]:
        for sex, title in zip((MALE, FEMALE), titles, strict=True):
            lines = [Series(str(y), values[epidemic.years.index(y), sex, ages]) for y in years]
            yield Chart(title, ages, lines, _("Age"), unit, decimals=decimals, subtitle=scenario)

    decades, early = _round_years(epidemic, 10, 6), _round_years(epidemic, 5, 5)
    titles = _("Men's incidence by age, over time"), _("Women's incidence by age, over time")
    yield from by_sex(
        titles, incidence_by_age(epidemic), _ADULT_AGES, decades, _("Percent a year"), 2
    )
    titles = _("Men's prevalence by age, over time"), _("Women's prevalence by age, over time")
    prevalence = ratio(epidemic.untreated + epidemic.on_art, epidemic.population)
    yield from by_sex(titles, prevalence, range(71), early, _("Percent"), 1)
    titles = _("Men's deaths by age, over time"), _("Women's deaths by age, over time")
    yield from by_sex(titles, epidemic.deaths, range(5, 80), early, _("Deaths of all causes"), 0)
    yield from _pyramids(epidemic, early[:4], scenario)


def _pyramids(epidemic: Epidemic, years: list[int], scenario: str) -> Iterator[Pyramid]:
    people = in_age_groups(epidemic.population)[[epidemic.years.index(year) for year in years]]
    for year, (men, women) in zip(years, people, strict=True):
        yield Pyramid(
            _("{indicator}, {year}").format(indicator=_("Population"), year=year),
            [group.replace("-", "–") for group in AGE_GROUP.items],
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
