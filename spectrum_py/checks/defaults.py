"""Checks for defaults that are still in use where a country's own figures are needed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from spectrum_py import cd4
from spectrum_py.i18n import _
from spectrum_py.indicators import INDICATORS
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.inputs import tab_of
from spectrum_py.projection.inputs.epidemic import pattern_kind
from spectrum_py.projection.model import same
from spectrum_py.results import Results

_EXAMPLE_FIGURES = Check("example_figures", Level.CAUTION)
_PLACEHOLDER_DEMOGRAPHY = Check("default_demography", Level.SERIOUS)
_TB_NOT_SCALED = Check("tb_not_scaled", Level.CAUTION, "tuberculosis")
_DEFAULTS_IN_USE = Check("defaults_in_use", Level.NOTE)

#: The inputs of the CD4 method that a country should take from its own data.
_OWN_CD4_DATA = (
    "cd4_art_threshold",
    "cd4_art_dropout",
    "cd4_pmtct_retention",
    "cd4_pmtct_dropout",
    "cd4_not_breastfeeding",
    "cd4_child_art_dropout",
)


def cautions(projection: Projection) -> dict[str, Notice]:
    """Indicator to the caution that belongs beside its figures."""
    message = _(
        "This is based on the manual's example, not on your country's figures. Enter them under "
        "Impacts: {inputs}."
    )
    not_scaled = _(
        "TB cases are not scaled to your country, and can be several times too high or too low. "
        "Enter its TB cases for one year."
    )
    needed = {name for indicator in INDICATORS.values() for name in indicator.needs}
    unchanged = set(filter(projection._is_default, needed))
    found = {}
    for indicator in INDICATORS.values():
        names = [name for name in indicator.needs if name in unchanged]
        if names == ["tb_country_cases"]:
            found[indicator.id] = _TB_NOT_SCALED.notice(not_scaled)
        elif names:
            text = message.format(inputs=", ".join(_(INPUTS[name].label) for name in names))
            found[indicator.id] = _EXAMPLE_FIGURES.notice(text, tab_of(names[0]))
    return found


def _by_tab(check: Check, message: str, names: Iterable[str]) -> Iterator[Notice]:
    labels: dict[str, list[str]] = {}
    for name in names:
        labels.setdefault(tab_of(name), []).append(_(INPUTS[name].label))
    for tab, inputs in labels.items():
        yield check.notice(message.format(inputs=_("; ").join(inputs)), tab)


def in_demography(projection: Projection) -> Iterator[Notice]:
    message = _("{inputs}: this is a placeholder. Enter your country's figures, or use EasyProj.")
    unchanged = filter(projection._is_default, ("total_fertility", "life_expectancy"))
    return _by_tab(_PLACEHOLDER_DEMOGRAPHY, message, unchanged)


def in_epidemic(results: Results) -> Iterator[Notice]:
    projection = results.projection
    if "tb_cases" in results.cautions:
        yield results.cautions["tb_cases"]
    if projection.stored:  # A Spectrum file brings its own values for all of these.
        return
    kind = pattern_kind(projection)
    unchanged = list(filter(projection._is_default, (f"{kind}_ratios", f"{kind}_sex_ratio")))
    if results.method == "cd4":
        others = {n: v for n, v in projection.values.items() if n not in _OWN_CD4_DATA}
        defaults = cd4.prepare(replace(projection, values=others))
        unchanged += [name for name in _OWN_CD4_DATA if same(projection[name], defaults[name])]
    elif results.series("on_art").any() and projection._is_default("art_survival"):
        unchanged.append("art_survival")
    yield from _by_tab(_DEFAULTS_IN_USE, _("The default is still in use for: {inputs}."), unchanged)
