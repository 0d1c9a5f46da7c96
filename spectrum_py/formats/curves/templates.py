"""Spreadsheets to fill in, one for each layout. Their figures are invented."""

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheet_writer import write_sheet
from spectrum_py.i18n import N_, _

TEMPLATES = {
    "national": N_("National prevalence"),
    "regional": N_("Prevalence by region"),
    "workbook": N_("Workbook of risk groups"),
}


def _national() -> list[list[Cell]]:
    curve = {1980: 0, 1985: 0.2, 1990: 1.1, 1995: 2.8, 2000: 3.9, 2005: 3.7, 2010: 3.4, 2020: 3}
    rows: list[list[Cell]] = [[_("Year"), _("Prevalence (%)"), _("Incidence (%)")]]
    return rows + [[year, value] for year, value in curve.items()]


def _regional() -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        [_("Region"), _("Year"), _("Prevalence (%)"), _("Population aged 15–49")]
    ]
    curves = {_("North"): (0, 0.6, 2.5, 2.1), _("South"): (0, 1.8, 5.2, 4.4)}
    for name, curve in curves.items():
        for step, value in enumerate(curve):
            rows.append([name, 1980 + 10 * step, value, 400_000 + 150_000 * step])
    return rows


def _workbook() -> list[list[Cell]]:
    sizes, prevalences = (
        (_("Size, low"), _("Size, high")),
        (_("Prevalence, low (%)"), _("Prevalence, high (%)")),
    )
    rows: list[list[Cell]] = [[_("Year"), _("Risk group"), *sizes, *prevalences]]
    for year, level in ((1995, 1), (2000, 3), (2005, 4)):
        rows.append([year, _("Sex workers"), 4000, 7000, 3 * level, 5 * level])
        rows.append([year, _("Clients of sex workers"), 50_000, 80_000, level / 4, level / 2])
    return rows


def write_template(layout: str, path: FilePath) -> None:
    """Save a template in the current language, as .xlsx or .csv. Raises InputError."""
    if layout not in TEMPLATES:
        raise InputError(
            _("“{value}” is not one of {choices}").format(
                value=layout, choices=", ".join(TEMPLATES)
            )
        )
    table = {"national": _national, "regional": _regional, "workbook": _workbook}[layout]()
    notes = (
        _("The figures above are invented. Replace them with yours, and add rows as needed."),
        _("Percentages are for ages 15–49 and run from 0 to 100: write 0.4 for 0.4%."),
        _("This layout is Spectrum-Py's own. It is not a UNAIDS form."),
    )
    write_sheet(path, _(TEMPLATES[layout]), table, notes)
