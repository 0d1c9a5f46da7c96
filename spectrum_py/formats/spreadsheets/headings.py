"""What a table's headings mean, in English or French, and which cells are years."""

import re

from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.numbers import Cell, Notation, is_number
from spectrum_py.formats.spreadsheets.sheets import as_text, plain
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

#: The roles of percentages. `unnamed` is a heading such as “Value”.
MEASURES = {"prevalence", "incidence", "unnamed", "prevalence_low", "prevalence_high"}
LABELS = {"year", "region", "group"}


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)({pattern})(?!\S)")


# A heading's role is the first of these that it matches, once made `plain`.
_ROLES = (
    ("prevalence", _words(r"\w*prevalen\w+|(hiv)?prev|seropositivite")),
    ("incidence", _words(r"\w*inciden\w+|inc|incid")),
    ("size", _words(r"\w*size\w*|tailles?|effectifs?")),
    (None, _words(r"age groups?|(groupe|tranche)s? d ages?")),
    ("region", _words(r"(sub|sous) ?populations?")),
    ("group", _words(r"(risk)?groupe?s?|risque|key populations?|populations? cles?")),
    ("population", _words(r"populations?|pop|habitants")),
    ("region", _words(r"regions?|provinces?|districts?|zones?|areas?|departements?|states?")),
    ("year", _words(r"years?|yr|annees?|an|anos?|dates?|periode?")),
    ("unnamed", re.compile(r"^((hiv|vih|values?|valeurs?|percent|pourcentage|taux|%)( |$))+$")),
)
_LOW = _words(r"(size|prevalence)?low(er)?|min(i|imum|imale?)?|bas(se)?|inf(erieure?)?|faible")
_HIGH = _words(r"(size|prevalence)?high|upper|max(i|imum|imale?)?|haute?|sup(erieure?)?|elevee?")
_MEN, _WOMEN = _words(r"males?|men|hommes?"), _words(r"females?|women|femmes?")
_NOT_ADULTS = _words(r"child(ren)?|enfants?|15 (a |to )?24|0 (a |to )?14|ci|ic")
_NOT_PERCENT = _words(r"‰|1 ?000|100 ?000|mille|thousand|proportion|fraction")
_NOT_PEOPLE = _words(r"thousands?|milliers?|millions?|mille|000|1000")
_FOOTNOTED = re.compile(r"(\d{4}) ?(\*+|†|\([^\d()]{1,12}\))")
_DATE = re.compile(r"(\d{4})-\d\d-\d\d([ T][\d:]+)?|\d\d?[/.-]\d\d?[/.-](\d{4})")


def role_of(heading: Cell) -> str | None:
    """None for a heading that is unknown, or is about one sex or other ages."""
    text = plain(heading)
    role = next((role for role, words in _ROLES if words.search(text)), None)
    if role in ("prevalence", "incidence", "size", "population", "group"):
        low, high = bool(_LOW.search(text)), bool(_HIGH.search(text))
        # “High-risk group” is not a bound.
        if low != high and not (role == "group" and re.search("risk|risque", text)):
            measure = role if role in ("prevalence", "incidence") else "size"
            return f"{measure}_{'low' if low else 'high'}"
        if names_other_people(heading):
            return None
    return "population" if role == "size" else role


def names_other_people(cell: Cell) -> bool:
    """Whether it is about one sex, or other ages than 15–49."""
    text = plain(cell)
    return bool(_NOT_ADULTS.search(text)) or bool(_MEN.search(text)) != bool(_WOMEN.search(text))


def names_a_multiple(heading: Cell) -> bool:
    return bool(_NOT_PEOPLE.search(plain(heading)))


def names_another_unit(heading: Cell) -> bool:
    return bool(_NOT_PERCENT.search(plain(heading)))


def year_of(cell: Cell) -> int | None:
    """The year that a number or a date gives, if it is one that a projection can have."""
    if isinstance(cell, str) and (date := _DATE.fullmatch(cell)):
        cell = date[1] or date[3]
    elif isinstance(cell, str) and (noted := _FOOTNOTED.fullmatch(cell)):
        cell = noted[1]
    if not is_number(cell) or "%" in as_text(cell):
        return None
    try:
        year = Notation(thousands=".,").read(cell)
    except InputError:
        return None
    return int(year) if EARLIEST_YEAR <= year <= LATEST_YEAR and year % 1 == 0 else None
