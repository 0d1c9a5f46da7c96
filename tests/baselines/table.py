"""A baseline: a projection's main results as a small table."""

import csv
from pathlib import Path

import numpy as np
from baselines.cases import CASES, INVENTED

import spectrum_py
from spectrum_py.ages import FIVE_YEAR_GROUPS

FOLDER = Path(__file__).parent
#: These are also kept by sex at a few ages, and with their ranges.
_MAIN = ("population", "hiv_population", "new_infections", "aids_deaths", "on_art")
_AGES = ("0-4", "20-24", "50-54")


def main_results(name):
    """Row label to values: those of four years, and the sum of all, so that every year counts."""
    results = spectrum_py.run(CASES[name](), draws=4 if name in INVENTED else 0, seed=1)
    some = np.linspace(0, len(results.years) - 1, 5).round().astype(int)[1:]
    series = {}
    for indicator, sex, age in results.keys:
        key, is_main = (indicator, sex, age), indicator in _MAIN
        if age not in FIVE_YEAR_GROUPS if sex == "both" else is_main and age in _AGES:
            series[" ".join(key)] = results.series(*key)
        if is_main and (sex, age) == ("both", "all") and results.draws:
            series[f"{indicator} lower"], series[f"{indicator} upper"] = results.bounds(*key)
    rows = {label: [*values[some], np.nansum(values)] for label, values in series.items()}
    return {"row": [*(results.years[k] for k in some), "sum"], **rows}


def read(name):
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        _heading, *rows = csv.reader(file)
    return {label: [float(cell) for cell in cells] for label, *cells in rows}


def write(name):
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [label, *(cell if isinstance(cell, str) else _short(cell) for cell in cells)]
            for label, cells in main_results(name).items()
        )


def _short(number):
    return np.format_float_positional(round(number, 6) + 0.0, 6, fractional=False, trim="-")
