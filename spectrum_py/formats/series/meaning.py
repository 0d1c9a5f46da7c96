"""What a heading, a label or a title says about the figures that it describes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import lru_cache

from spectrum_py.demography.countries import country_named
from spectrum_py.formats.series import vocabulary as v
from spectrum_py.text import plain_words

#: Unit to the factor that gives percent.
RATES = {
    "percent": 1.0,
    "per_1000": 0.1,
    "per_10000": 0.01,
    "per_100000": 0.001,
    "per_million": 0.0001,
    "proportion": 100.0,
}
#: Unit to the factor that gives people.
COUNTS = {"people": 1.0, "thousands": 1e3, "millions": 1e6}
_LETTERS = {"m": "male", "h": "male", "f": "female", "mf": "both", "t": "both"}
_PERCENTILES = {"2 5 %": "low", "97 5 %": "high"}


@dataclass(frozen=True)
class Meaning:
    """Each field is empty where the text does not say."""

    indicator: str = ""
    unit: str = ""
    #: `both`, `male` or `female`.
    sex: str = ""
    #: Such as `15-49`, `15+`, `all`, or `adults` without their ages.
    age: str = ""
    #: A key of `vocabulary.GROUPS`.
    group: str = ""
    #: `low`, `high`, or `range` for both in one cell.
    bound: str = ""
    #: ISO code.
    country: str = ""
    #: `hiv`, or `other` for another disease or topic.
    subject: str = ""
    #: A ratio, a change or the like, and not the indicator itself.
    derived: bool = False
    #: A coverage, a share or a rate, in whatever unit.
    is_share: bool = False
    total: bool = False
    #: The words that were not understood.
    rest: str = ""

    def within(self, wider: "Meaning") -> "Meaning":
        """This, with what it leaves unsaid taken from a heading above it."""
        if self.indicator and wider.indicator not in ("", self.indicator):
            wider = replace(wider, unit="", is_share=False)
        merged = {f.name: getattr(self, f.name) or getattr(wider, f.name) for f in fields(self)}
        if self.unit == "people" and wider.unit not in ("", "percent"):
            merged["unit"] = wider.unit  # “Number”, under “per 1,000” or “thousands”.
        if self.age == "adults" and wider.age.startswith("15"):
            merged["age"] = wider.age
        merged["rest"] = f"{wider.rest} {self.rest}".strip()
        return Meaning(**merged)


def combined(meanings: Iterable[Meaning]) -> Meaning:
    """From the widest to the most particular, which prevails."""
    result = Meaning()
    for meaning in meanings:
        result = meaning.within(result)
    return result


def words_of(text: str) -> str:
    """`plain_words`, with names such as `SurveyYear` and units such as `/1000` spelt out."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text[:400])
    return plain_words(re.sub(r"/\s*(?=10|1[ ,.]0)", " per ", text))


class _Text:
    """Words that are crossed out as they are understood."""

    def __init__(self, words: str) -> None:
        self.words = words

    def take(self, pattern: re.Pattern[str]) -> bool:
        self.words, count = pattern.subn("·", self.words)
        return count > 0

    def first_of(self, patterns: dict[str, re.Pattern[str]]) -> str:
        return next(iter([name for name, pattern in patterns.items() if self.take(pattern)]), "")


@lru_cache(maxsize=8192)
def meaning_of(label: str) -> Meaning:
    whole = words_of(label)
    if whole in _LETTERS:
        return Meaning(sex=_LETTERS[whole])
    if whole in _PERCENTILES:
        return Meaning(bound=_PERCENTILES[whole])
    text = _Text(whole)
    interval, derived = text.take(v.INTERVAL), text.take(v.DERIVED)
    unit = text.first_of(v.UNITS)
    country = _country(text)
    group = text.first_of(v.GROUPS)
    indicator = _indicator(text, whole, group)
    age, sex = _age(text), _sex(text)
    low, high = text.take(v.LOW), text.take(v.HIGH)
    is_share, total = text.take(v.COVERAGE), text.take(v.TOTAL)
    subject = _subject(text, whole)
    if indicator in ("prevalence", "incidence") and re.search(r"\bx 1 ?000\b", whole):
        unit = "per_1000"  # Of a number of people, it would mean thousands.
    if indicator.startswith("pmtct"):
        group = sex = age = ""
    elif re.search(r"(hiv|vih) all\b", whole):  # The World Bank's “Incidence of HIV, all”.
        age = age or "all"
    text.take(v.FILLER)
    bound = ("low" if low else "high") if low != high else "range" * (low or interval)
    rest = " ".join(text.words.replace("·", "").split())
    return Meaning(
        indicator, unit, sex, age, group, bound, country, subject, derived, is_share, total, rest
    )


def _country(text: _Text) -> str:
    """The longest name first: Guinea-Bissau before Guinea."""
    found, words = set(), text.words.split()
    for length in range(min(len(words), 7), 0, -1):
        for start in range(len(words) - length + 1):
            name = words[start : start + length]
            if (
                "·" not in name
                and len("".join(name)) > 3
                and (one := country_named(" ".join(name)))
            ):
                found.add(one.iso3)
                words[start : start + length] = "·" * length
    text.words = " ".join(words)
    return found.pop() if len(found) == 1 else ""


def _indicator(text: _Text, whole: str, group: str) -> str:
    prevalence, incidence = text.take(v.PREVALENCE), text.take(v.INCIDENCE)
    suppressed, know, pmtct = text.take(v.SUPPRESSED), text.take(v.KNOW_STATUS), text.take(v.PMTCT)
    art, need, mothers = text.take(v.ART), text.take(v.NEED), text.take(v.MOTHERS)
    deaths, new, with_hiv = text.take(v.DEATHS), text.take(v.NEW_INFECTIONS), text.take(v.WITH_HIV)
    size, population = text.take(v.SIZE), text.take(v.POPULATION)
    # “Coverage of those in need” counts the treated. “Mothers needing ARVs” does not.
    need = need and not re.search("%|cover|couvert|cobert|receiv|recev|recib|receb", whole)
    pmtct = pmtct or (art and (mothers or group == "pregnant women"))
    # “General population” and “% of population” say who is meant, not what is counted.
    population = population and not re.search("%|ge[nr]e?r?al|infec|share", whole)
    found = {
        "several": prevalence and incidence,
        "incidence": incidence,
        "prevalence": prevalence and not (art or suppressed or know),
        "aids_deaths": deaths,
        "new_infections": new,
        "suppressed_of_on_art": suppressed and bool(v.AMONG_TREATED.search(whole)),
        "suppressed": suppressed,
        "pmtct_need": pmtct and need,
        "pmtct": pmtct,
        "on_art_of_known": know and (art or bool(re.search("(second|2 nd) 9", whole))),
        "know_status": know,
        "art_need": art and need,
        "art": art,
        "hiv_population": with_hiv,
        "size": size,
        "population": population,
    }
    return next((name for name, is_named in found.items() if is_named), "")


def _age(text: _Text) -> str:
    spans = [
        f"{int(span[1])}-{int(span[2])}"
        for span in v.AGE_SPAN.finditer(text.words)
        if int(span[1]) < int(span[2]) and (int(span[2]) % 5 == 4 or int(span[1]) in (0, 15, 18))
    ]
    spans += [f"{found[1] or found[2]}+" for found in v.AGE_FROM.finditer(text.words)]
    spans += [f"0-{int(found[1]) - 1}" for found in v.AGE_UNDER.finditer(text.words)]
    for pattern in (v.AGE_FROM, v.AGE_UNDER, v.AGE_SPAN) if spans else ():
        text.take(pattern)
    everyone, adults, children = text.take(v.ALL_AGES), text.take(v.ADULTS), text.take(v.CHILDREN)
    named = text.first_of({"15-24": v.YOUNG, "10-19": v.ADOLESCENTS})
    if (adults and children) or (everyone and not adults):
        return "all"
    return spans[0] if spans else named or ("0-14" if children else "adults" * adults)


def _sex(text: _Text) -> str:
    both, male, female = text.take(v.BOTH_SEXES), text.take(v.MALE), text.take(v.FEMALE)
    return "both" if both or (male and female) else "male" if male else "female" * female


def _subject(text: _Text, whole: str) -> str:
    text.take(v.HIV)
    hiv, named = v.HIV.search(whole), v.RATE_OF.search(whole)
    if text.take(v.OTHER_SUBJECT) or (
        named and not hiv and named[1] in text.words.split() and not v.FILLER.fullmatch(named[1])
    ):
        return "other"
    return "hiv" if hiv else ""


_CLAUSES = re.compile(
    r"(?i);|\.\s|\s·\s|(?:,|\s(?:and|et|y|e))\s*(?=(?:hiv |l.|la |a )?(?:pr[eé]val|incid))"
)


def clauses_of(text: str) -> list[Meaning]:
    """A title or a note may speak of several columns: “Prevalence (%) and incidence (‰)”."""
    return [meaning_of(clause) for clause in _CLAUSES.split(text[:2000]) if clause.strip()]


def role_of(heading: str) -> str:
    """What a column of labels contains: a key of `vocabulary.ROLES`, `year`, or empty."""
    words = words_of(heading)
    role = next((role for role, pattern in v.ROLES.items() if pattern.search(words)), "")
    if not role and not v.YEAR.search(words):
        return ""
    meaning = meaning_of(heading)
    if role == "group" and not (meaning.bound or meaning.indicator == "size"):
        return role
    if meaning.indicator or meaning.age or meaning.sex or meaning.bound or meaning.unit:
        return ""
    return role or "year" * (len(words.split()) <= 4)
