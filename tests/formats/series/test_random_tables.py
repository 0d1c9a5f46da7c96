"""One curve, written in random mixes of layout, unit, language and separators."""

import csv
import io
import random
from collections import Counter

import pytest

from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_tables import read_national
from spectrum_py.formats.series import TableFile
from spectrum_py.formats.series.choosing import Choice, series_for
from spectrum_py.formats.spreadsheets.sheets import read_sheets

WORDS = {
    "year": ("Year", "Année", "Año", "Ano"),
    "country": ("Country", "Pays", "País", "País"),
    "ours": ("Cameroon", "Cameroun", "Camerún", "Camarões"),
    "indicator": ("Indicator", "Indicateur", "Indicador", "Indicador"),
    "unit": ("Unit", "Unité", "Unidad", "Unidade"),
    "sex": ("Sex", "Sexe", "Sexo", "Sexo"),
    "value": ("Value", "Valeur", "Valor", "Valor"),
    "prevalence": (
        "HIV prevalence",
        "Prévalence du VIH",
        "Prevalencia del VIH",
        "Prevalência do VIH",
    ),
    "incidence": ("HIV incidence", "Incidence du VIH", "Incidencia del VIH", "Incidência do VIH"),
    "both": ("Both sexes", "Ensemble", "Ambos sexos", "Total"),
    "women": ("Women", "Femmes", "Mujeres", "Mulheres"),
    "low": ("lower bound", "borne basse", "límite inferior", "limite inferior"),
    "high": ("upper bound", "borne haute", "límite superior", "limite superior"),
    1: ("percent", "%", "por ciento", "percentagem"),
    10: ("per 1,000", "pour 1 000", "por cada 1.000", "‰"),
    1000: ("per 100,000", "pour 100 000", "por 100.000", "por 100 mil"),
}


def random_table(chance):
    """(the file, the indicator, the curve, whether it has bounds)"""
    language = chance.randrange(4)
    word = {key: words[language] for key, words in WORDS.items()}
    name, scale = chance.choice(["prevalence", "incidence"]), chance.choice([1, 10, 1000])
    years = sorted(chance.sample(range(1985, 2025), chance.randint(2, 8)))
    curve = {year: round(chance.uniform(0.05, 6), chance.randint(1, 3)) for year in years}
    decimal, thousands = chance.choice([".,", ",.", ", ", (".", ""), (",", "")])

    def number(percent):
        text = f"{percent * scale:,.5f}".rstrip("0").rstrip(".")
        return text.translate({ord(","): thousands, ord("."): decimal})

    name_at = chance.choice(["title", "heading", "column"])
    unit_at = chance.choice(["title", "heading", "column", "note"])
    bounds = chance.choice(["", "brackets", "apart"])
    countries = chance.choice([[""], ["ours"], ["Ghana", "ours", "Togo"]])
    sexes = chance.choice([[""], ["women", "both"], ["both", "women"]])
    sex_at, bound_at = (chance.choice(["heading", "column"]) for _ in range(2))

    cells = {}  # (labels, headings, year) to text
    for country in countries:
        for sex in sexes:
            for bound, factor in (("", 1), ("low", 0.5), ("high", 2))[
                : 3 if bounds == "apart" else 1
            ]:
                said = [
                    ("country", word.get(country, country), "column"),
                    ("indicator", word[name], name_at),
                    ("unit", word[scale], unit_at),
                    ("sex", word.get(sex, ""), sex_at),
                    ("", word.get(bound, word["value"] * (bounds == "apart")), bound_at),
                ]
                labels = {
                    word.get(k, "Type"): text for k, text, at in said if text and at == "column"
                }
                headings = tuple(text for _k, text, at in said if text and at == "heading")
                other = 1.5 if sex == "women" or country in ("Ghana", "Togo") else 1
                for year, value in curve.items():
                    x = value * factor * other
                    ends = f" [{number(x / 2)} - {number(x * 2)}]" * (bounds == "brackets")
                    cells[tuple(labels.values()), headings, year] = number(x) + ends

    if chance.random() < 0.5:
        table = {((*ls, y), hs or (word["value"],)): text for (ls, hs, y), text in cells.items()}
        corner = [*labels, word["year"]]
    else:
        first = chance.random() < 0.5
        table = {(ls, (y, *hs) if first else (*hs, y)): text for (ls, hs, y), text in cells.items()}
        corner = list(labels)
    columns = [
        c for start in dict.fromkeys(c[0] for _r, c in table) for _r, c in table if c[0] == start
    ]
    columns = list(dict.fromkeys(columns))
    if chance.random() < 0.5:
        header = [[*corner, *(" ".join(map(str, column)) for column in columns)]]
    else:  # Stacked, with equal neighbours merged.
        header = [
            [""] * len(corner)
            + [
                "" if k and column[: depth + 1] == columns[k - 1][: depth + 1] else column[depth]
                for k, column in enumerate(columns)
            ]
            for depth in range(len(columns[0]))
        ]
        chance.choice([header[0], header[-1]])[: len(corner)] = corner
    body = [
        [*row, *(table[row, c] for c in columns)] for row in dict.fromkeys(r for r, _c in table)
    ]
    title = " ".join([word[name]] * (name_at == "title") + [word[scale]] * (unit_at == "title"))
    rows = [[title], *[[]] * chance.randrange(2), *header, *body]
    rows += [[], [f"Note: {word[scale]}"]] * (unit_at == "note")
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=chance.choice(",;\t")).writerows(rows)
    data = buffer.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return data, name, curve, bool(bounds)


def outcome(seed):
    data, name, curve, has_bounds = random_table(random.Random(seed))
    try:
        _area, found, warnings = series_for(TableFile(read_sheets(data)), "CMR")
        given = read_national(found, Choice())
    except InputError as error:
        # 1,234 per 100,000 is the only thing here that can mean two figures.
        assert "may mean" in str(error) and "row" in str(error), seed
        return "refused"
    assert given.curves == {name: pytest.approx(curve)}, seed
    assert not warnings and not given.warnings, seed
    ends = [pytest.approx({year: k * value for year, value in curve.items()}) for k in (0.5, 2)]
    assert list(given.bounds.get(name, ())) == ends * has_bounds, seed
    return "read"


def test_each_is_read_rightly_or_refused_with_its_cause():
    assert Counter(map(outcome, range(300)))["read"] > 270
