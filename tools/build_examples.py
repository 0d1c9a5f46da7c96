"""Rebuild the example projections in projections/, and the translations of their source notes."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polib
import update_translations
from example_figures import COUNTRIES, CURVE_YEARS, PROGRAMME_YEARS, Figures
from simulated_surveillance import measured

from spectrum_py import Projection, api, i18n, new_projection, run, save, scenarios
from spectrum_py.ages import Array
from spectrum_py.projection.attachments import Region
from spectrum_py.projection.curves import smooth_through, with_points
from spectrum_py.scenarios.published import Given, Published, Reported, with_published

FIRST_YEAR, LAST_YEAR, LAST_DATA = 1970, 2030, 2023
#: Programs written for the first release edit these examples' rows, which then had no empty year.
RELEASED = ("botswana", "dominican-republic")

#: In the order of `i18n.LANGUAGES`.
NOTES = {
    "defaults": (
        "Rounded, at a few dates, from Spectrum's country defaults (Avenir Health). Not an "
        "official estimate.",
        "Arrondi, à quelques dates, d'après les valeurs par défaut du pays dans Spectrum (Avenir "
        "Health). Ce n'est pas une estimation officielle.",
        "Redondeado, en algunas fechas, a partir de los valores del país en Spectrum (Avenir "
        "Health). No es una estimación oficial.",
        "Arredondado, em algumas datas, a partir dos valores do país no Spectrum (Avenir "
        "Health). Não é uma estimativa oficial.",
    ),
    "unaids": (
        "Coverage in 2010 and 2014 is from UNAIDS's 2019 estimates.",
        "La couverture de 2010 et de 2014 vient des estimations 2019 de l'ONUSIDA.",
        "La cobertura de 2010 y 2014 procede de las estimaciones de 2019 de ONUSIDA.",
        "A cobertura de 2010 e 2014 vem das estimativas de 2019 da ONUSIDA.",
    ),
    "women": (
        "From UNAIDS's 2019 estimates.",
        "D'après les estimations 2019 de l'ONUSIDA.",
        "Según las estimaciones de 2019 de ONUSIDA.",
        "Segundo as estimativas de 2019 da ONUSIDA.",
    ),
    "illustrative": (
        "Illustrative: chosen for this example, not programme data.",
        "À titre d'illustration\u00a0: choisi pour cet exemple, ce ne sont pas des données de "
        "programme.",
        "Ilustrativo: elegido para este ejemplo, no son datos de programa.",
        "Ilustrativo: escolhido para este exemplo, não são dados de programa.",
    ),
    "invented": (
        "Invented for this example.",
        "Inventé pour cet exemple.",
        "Inventado para este ejemplo.",
        "Inventado para este exemplo.",
    ),
    "guess": (
        "An invented first guess. Fitting the surveillance data replaces it.",
        "Première hypothèse, inventée. L'ajustement aux données de surveillance la remplace.",
        "Primera hipótesis, inventada. El ajuste a los datos de vigilancia la sustituye.",
        "Primeira hipótese, inventada. O ajuste aos dados de vigilância substitui-a.",
    ),
}


def note(name: str) -> str:
    return NOTES[name][list(i18n.LANGUAGES).index(i18n.language())]


def yearly(years: tuple[int, ...], values: tuple[float, ...]) -> dict[int, float]:
    """A smooth curve through the figures. NaN skips a date."""
    every, given = np.arange(years[0], years[-1] + 1), ~np.isnan(values)
    curve = smooth_through(np.array(years, float)[given], np.array(values)[given], every * 1.0)
    return dict(zip(every.tolist(), curve.round(2).tolist(), strict=True))


def published(figures: Figures) -> Published:
    def reported(values: dict[int, float]) -> Reported:
        return Reported(values, note("defaults"))

    def given(values: dict[int, float]) -> Given:
        return Given({year: np.array([value]) for year, value in values.items()}, note("defaults"))

    def on_art(values: tuple[float, ...]) -> Reported:
        return Reported(yearly(PROGRAMME_YEARS[1:], values), f"{note('defaults')} {note('unaids')}")

    # Women are ahead of men by as large a share in 2010 and 2014 as in 2017.
    ahead = 2 * figures.women_art[0] / (figures.women_art[0] + figures.men_art[0])
    early = np.array(figures.adult_art)
    names = ("women_with_hiv", "adults_with_hiv")
    counts = zip(names, figures.women_and_adults, strict=False)
    ratio = {"incidence_sex_ratio": given(figures.sex_ratio)} if figures.sex_ratio else {}
    return Published(
        {
            **{name: Reported({2018: count}, note("women")) for name, count in counts},
            "prevalence": reported(dict(zip(CURVE_YEARS, figures.prevalence, strict=True))),
            "incidence": reported(dict(zip(CURVE_YEARS, figures.incidence, strict=True))),
            "art_men_percent": on_art((*(early * (2 - ahead)), *figures.men_art)),
            "art_women_percent": on_art((*(early * ahead), *figures.women_art)),
            "art_children_percent": on_art(figures.child_art),
            "pmtct_percent": reported(yearly(PROGRAMME_YEARS, figures.pmtct)),
        },
        {
            **ratio,
            "cd4_cotrimoxazole_percent": given(yearly(PROGRAMME_YEARS, figures.cotrimoxazole)),
        },
    )


def country_example(figures: Figures) -> Projection:
    start = new_projection(
        figures.iso3, FIRST_YEAR, LAST_YEAR, epidemic=figures.epidemic, progression="slow"
    )
    return with_cascade(with_published(start, published(figures)))


def with_cascade(projection: Projection) -> Projection:
    """Half of those not on ART know their status, and suppression rises as regimens improve."""
    results, years = run(projection), np.array(projection.years)
    groups = (("both", "0-14"), ("male", "15+"), ("female", "15+"))
    coverage = np.array([results.series("art_coverage", *group) for group in groups])
    shown = np.where((years >= 2015) & (years <= LAST_DATA), 1, np.nan)
    rise = np.interp(years, (2015, LAST_DATA), (-8, 0))
    return noted(
        projection,
        "illustrative",
        status_known_percent=(shown * (50 + coverage / 2)).round(),
        suppressed_percent=(shown * np.add.outer((80, 93, 94), rise)).round(),
    )


def noted(projection: Projection, source: str, **values: Array | float) -> Projection:
    notes = dict.fromkeys(values, note(source))
    return replace(projection.with_values(**values), sources={**projection.sources, **notes})


def with_every_year(projection: Projection) -> Projection:
    """The curve, adult ART and PMTCT as the projection fills them."""
    results = run(projection)
    on_art = np.array([results.series("on_art", sex, "15+") for sex in ("male", "female")])
    # Numbers are for 31 December, half a year after the population's date.
    at_year_end = on_art + np.gradient(on_art, axis=1) / 2
    numbers, pmtct = projection["cd4_art_number"], projection["cd4_pmtct_percent"].copy()
    later = np.array(projection.years) > LAST_DATA
    pmtct[:, later] = pmtct[:, [LAST_DATA - FIRST_YEAR]]
    return projection.with_values(
        prevalence=results.series("prevalence", age="15-49").round(4),
        incidence=results.series("incidence", age="15-49").round(5),
        cd4_art_number=np.where(later, at_year_end.round(), np.nan_to_num(numbers)),
        cd4_art_percent=np.nan,
        cd4_pmtct_percent=np.nan_to_num(pmtct),
    ).with_source("cd4_art_percent", "")


def classic_example() -> Projection:
    """The manual's method in the manual's years, with something for each of its displays."""
    curves = {
        "Capital": (2, (0, 6.5, 15, 17.5, 15.5, 13.8)),
        "Lakes": (3, (0, 2.6, 8.4, 11.5, 11, 9.9)),
        "Highlands": (5, (0, 0.8, 3.2, 5.4, 5.8, 5.3)),
    }
    dates = (1980, 1990, 1995, 2000, 2005, 2010)
    regions = tuple(
        Region(name, dates, curve, (size * 1e6,) * len(dates))
        for name, (size, curve) in curves.items()
    )
    sizes, rates = zip(*curves.values(), strict=True)
    national = dict(zip(dates, np.average(rates, axis=0, weights=sizes).round(2), strict=True))
    projection = new_projection("TZA", 1980, 2010, prevalence=national)
    years = np.array(projection.years)
    grown = np.clip((years - 2002) / 8, 0, 1) ** 1.5
    projection = noted(
        replace(projection, regions=regions).with_values(prevalence_includes_art=True),
        "invented",
        art_percent=(40 * grown).round(1),
        pmtct_percent=(45 * grown).round(1),
        child_art_percent=(25 * grown).round(1),
        cotrimoxazole_percent=(30 * grown).round(1),
        art_survival=90,
        tb_incidence=2.1,
        tb_country_cases=np.where(years == 2005, 140_000, np.nan),
        spending_per_patient=310,
        aids_admitted=45,
        days_per_patient=25,
        bed_occupancy=85,
        health_budget=np.geomspace(120, 600, len(years)).round(),
        hospital_beds=np.linspace(22_000, 38_000, len(years)).round(-2),
        measles_coverage=np.linspace(50, 90, len(years)).round(),
        malaria_episodes=2.5,
    )
    return scenarios.with_mortality_matched(projection.with_source("prevalence", note("invented")))


def example_to_fit() -> Projection:
    """Clinics and surveys measure a known epidemic in two regions. Its curve is only a guess."""
    years = np.arange(FIRST_YEAR, LAST_YEAR + 1)
    coverage = np.interp(years, (2003, LAST_DATA), (0, 1))
    coverage = 85 * coverage**2 * (3 - 2 * coverage)
    start = new_projection("ZMB", FIRST_YEAR, LAST_YEAR, method="cd4")
    regimens = np.outer((0, 0, 0, 0, 0.55, 0.4, 0.05), coverage).round(1)
    projection = noted(
        start,
        "invented",
        cd4_art_threshold=999,
        cd4_child_eligible_age=180,
        cd4_art_percent=np.outer((0.9, 1), coverage).round(1),
        cd4_child_art_percent=(0.7 * coverage).round(1),
        cd4_pmtct_percent=regimens,
    )
    random, groups = np.random.default_rng(1), []
    for name, people, peak_year, peak in (("Urban", 1.8e6, 1992, 3.4), ("Rural", 2.9e6, 1995, 1.5)):
        since = np.maximum(years - 1975, 1e-9) / (peak_year - 1975)
        incidence = peak * np.exp(-(np.log(since) ** 2) / np.where(since < 1, 0.16, 0.62))
        truth = projection.with_values(cd4_driver="incidence", incidence=incidence)
        group = measured(truth, random, 8, name)
        rounded = tuple(
            replace(
                o,
                percent=round(o.percent, 1),
                standard_error=o.standard_error and round(o.standard_error, 2),
            )
            for o in group.observations
        )
        groups.append(replace(group, observations=rounded, sizes=((2000, people),)))
    guess = with_points(projection, "prevalence", {1980: 0, 1990: 6, 2000: 13, 2020: 10})
    guess = replace(guess.with_source("prevalence", note("guess")), surveillance=tuple(groups))
    return scenarios.with_mortality_matched(guess)


def build() -> dict[str, Projection]:
    examples = {name: country_example(figures) for name, figures in COUNTRIES.items()}
    examples |= {name: with_every_year(examples[name]) for name in RELEASED}
    return examples | {
        "botswana-without-aids": scenarios.without_aids(examples["botswana"]),
        "classic-with-regions": classic_example(),
        "surveillance-to-fit": example_to_fit(),
    }


def main() -> None:
    english = build()
    for name, projection in english.items():
        titled = projection.with_title(api.examples()[name])
        save(titled, Path(__file__).parents[1] / "projections" / f"{name}.spectrum")
    places = update_translations.extract()
    for code, path in update_translations.CATALOGUES.items():
        i18n.set_language(code)
        notes = {
            english[name].sources[key]: text
            for name, projection in build().items()
            for key, text in projection.sources.items()
        }
        catalogue = update_translations.merge(polib.pofile(path.read_text("utf-8")), places)
        for entry in catalogue:
            entry.msgstr = notes.get(entry.msgid, entry.msgstr)
        path.write_text(str(catalogue), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
