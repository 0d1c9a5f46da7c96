"""The countries that EasyProj covers, and finding one by code or by name."""

import difflib
from dataclasses import dataclass
from functools import cache

from spectrum_py.demography.un_data import read_member
from spectrum_py.errors import InputError
from spectrum_py.i18n import LANGUAGES, LOCALES, _, language
from spectrum_py.projection.defaults.aim_manual import AFRICA, CARIBBEAN, PACIFIC, WEST
from spectrum_py.text import plain_words

_SMALL_WORDS = {"the", "of", "and", "et", "de", "du", "des", "d", "la", "le", "les", "l"}
_ABBREVIATIONS = {"st": "saint", "ste": "sainte", "rep": "republic", "dem": "democratic"}
#: Where Babel's name is far from the UN's.
_UN_NAMES = {
    "es": {"CG": "Congo", "PS": "Estado de Palestina"},
    "pt": {
        "CD": "República Democrática do Congo",
        "CG": "Congo",
        "CI": "Costa do Marfim",
        "MM": "Mianmar",
        "PS": "Estado da Palestina",
    },
}


@dataclass(frozen=True)
class Country:
    iso3: str
    number: int
    name: str
    french_name: str
    #: A key of `aim_manual.EPIDEMIC_START`.
    region: str
    iso2: str = ""
    aliases: tuple[str, ...] = ()
    #: False if EasyProj lacks its demography.
    has_un_data: bool = True

    @property
    def label(self) -> str:
        """The name in the current language."""
        return self._name_in(language())

    def _name_in(self, code: str) -> str:
        own = {"en": self.name, "fr": self.french_name}
        return own.get(code) or _territories(code).get(self.iso2, self.name)

    def matches(self, text: str) -> bool:
        """Whether `text`, as typed so far in a search box, fits a code or one of the names."""
        return any(plain_words(text) in plain_words(name) for name in (self.iso3, *self._names))

    @property
    def _names(self) -> tuple[str, ...]:
        return (*map(self._name_in, LANGUAGES), *self.aliases)


@cache
def _territories(code: str) -> dict[str, str]:
    from babel import Locale

    return dict(Locale.parse(LOCALES[code]).territories) | _UN_NAMES[code]


#: Members of the UN that the embedded data lack.
_WITHOUT_DATA = (
    ("SOM", 706, "Somalia", "Somalie", AFRICA, "SO"),
    ("DMA", 212, "Dominica", "Dominique", CARIBBEAN, "DM"),
    ("GRD", 308, "Grenada", "Grenade", CARIBBEAN, "GD"),
    ("KNA", 659, "Saint Kitts and Nevis", "Saint-Kitts-et-Nevis", CARIBBEAN, "KN"),
    ("FSM", 583, "Micronesia", "Micronésie", PACIFIC, "FM"),
    ("MHL", 584, "Marshall Islands", "Îles Marshall", PACIFIC, "MH"),
    ("NRU", 520, "Nauru", "Nauru", PACIFIC, "NR"),
    ("PLW", 585, "Palau", "Palaos", PACIFIC, "PW"),
    ("TUV", 798, "Tuvalu", "Tuvalu", PACIFIC, "TV"),
    ("LIE", 438, "Liechtenstein", "Liechtenstein", WEST, "LI"),
    ("SMR", 674, "San Marino", "Saint-Marin", WEST, "SM"),
)


def all_countries(with_missing: bool = False) -> tuple[Country, ...]:
    """Those that EasyProj covers, in the alphabetical order of the current language."""
    wanted = (country for country in _countries() if country.has_un_data or with_missing)
    return tuple(sorted(wanted, key=lambda country: plain_words(country.label)))


def with_un_data(country: Country) -> Country:
    """`country`, or an InputError that says what to do if EasyProj lacks it."""
    if not country.has_un_data:
        message = _(
            "{country}: its demography is missing from the UN data in this application. The "
            "country's .upd file from Spectrum will serve: add it as a data file."
        )
        raise InputError(message.format(country=country.label))
    return country


def country_by_number(number: int) -> Country | None:
    """The country with this ISO 3166 numeric code, or None."""
    return next((country for country in _countries() if country.number == number), None)


def country_named(name: str) -> Country | None:
    return _by_name().get(_key(name))


def country_by_code(code: str) -> Country | None:
    return _by_code().get(code)


def find_country(text: str) -> Country:
    """By ISO code, or by its name in any of the languages, whatever its case and accents.

    Raises InputError with near names.
    """
    typed = str(text).strip()
    country = country_by_code(typed.zfill(3) if typed.isdecimal() else typed.upper())
    if country := country or country_named(typed):
        return country
    shown = " ".join(typed.split())
    if near := _near(typed):
        message = _("No country is named “{name}”. Near names: {near}")
        names = ", ".join(f"{country.label} ({country.iso3})" for country in near)
        raise InputError(message.format(name=shown, near=names))
    message = _("No country is named “{name}”. “spectrum-py countries” lists them all.")
    raise InputError(message.format(name=shown))


def _near(text: str) -> list[Country]:
    key, names = _key(text), _by_name()
    close = difflib.get_close_matches(key, names, n=6, cutoff=0.6)
    containing = [name for name in names if len(key) > 2 and key in name]
    return list(dict.fromkeys(names[name] for name in (*containing, *close)))[:4]


@cache
def _countries() -> tuple[Country, ...]:
    rows = read_member("countries")
    covered = (Country(**{**row, "aliases": tuple(row["aliases"])}) for row in rows)
    return (*covered, *(Country(*row, has_un_data=False) for row in _WITHOUT_DATA))


@cache
def _by_code() -> dict[str, Country]:
    return {code: c for c in _countries() for code in (c.iso3, c.iso2, f"{c.number:03}")}


@cache
def _by_name() -> dict[str, Country]:
    return {_key(name): country for country in _countries() for name in country._names}


def _key(name: str) -> str:
    words = (_ABBREVIATIONS.get(word, word) for word in plain_words(name).split())
    return "".join(word for word in words if word not in _SMALL_WORDS)
