"""Numbers as people type them: decimal points or commas, spaced thousands, percent signs.

Only one form is ambiguous: one to three digits, a mark, then three digits, as in `1,234`. It is
settled by the other cells or by what is being counted, and otherwise refused.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import quoted
from spectrum_py.i18n import _, decimal_mark, format_exact

#: What a spreadsheet's cell contains. An empty cell is "".
Cell = str | float

_OTHER_MARK = {".": ",", ",": "."}
_SAME_SIGNS = str.maketrans(
    "−–\u00a0\u202f\u2009’．，％٫", "--   '.,%.", "\u200b\u200e\u200f\ufeff"
)
_PLAIN = re.compile(r"[+-]?(?=[.,]?\d)\d*(?:(?P<mark>[.,])\d*)?(?:[eE][+-]?\d{1,3})?")
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[ '.,])\d{3}(?:(?P=group)\d{3})*"
    r"(?:(?!(?P=group))(?P<mark>[.,])\d*)?"
)
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")


def _bare(text: str) -> str:
    """Without the percent sign, or the apostrophe with which Excel marks text."""
    return text.translate(_SAME_SIGNS).strip().removeprefix("'").removesuffix("%").rstrip()


def _match(text: str) -> re.Match[str] | None:
    bare = _bare(text)
    return (_PLAIN.fullmatch(bare) or _GROUPED.fullmatch(bare)) if len(bare) < 60 else None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _match(cell) is not None


def is_ambiguous(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_AMBIGUOUS.fullmatch(_bare(cell)))


def decimal_marks(cells: Iterable[Cell]) -> str:
    """The marks that these cells show, for certain, to be decimal."""
    marks = set()
    for cell in cells:
        match = _match(cell) if isinstance(cell, str) else None
        if match and not _AMBIGUOUS.fullmatch(match[0]):
            marks.add(match["mark"] or _OTHER_MARK.get(match.groupdict().get("group", ""), ""))
    return "".join(sorted(marks))


@dataclass(frozen=True)
class Notation:
    """Which marks, in a ambiguous number, are decimal and which separate thousands."""

    decimal: str = ""
    thousands: str = ""

    @classmethod
    def of(cls, cells: Iterable[Cell], usual: str, count: bool | None) -> "Notation":
        """The notation of `cells`, where the decimal mark is usually one of `usual`.

        `count` is true of people and other whole numbers, false of rates and percentages, which
        never reach a thousand, and None if that is not known. Only then does `usual` matter.
        """
        if count is False:
            return cls(decimal=".,")
        if shown := decimal_marks(cells):
            return cls(shown, _OTHER_MARK[shown]) if len(shown) == 1 else cls()
        if count:
            return cls(thousands=".,")
        return cls(usual, "," if usual == "." else "") if len(usual) == 1 else cls(decimal=".")

    def read(self, cell: Cell) -> float:
        """NaN for an empty cell. Raises InputError."""
        if not isinstance(cell, str):
            return cell
        if not cell.translate(_SAME_SIGNS).strip():
            return math.nan
        match = _match(cell)
        if not match:
            message = (
                _("the formula “{text}” has no value; open the file in Excel and save it")
                if cell.startswith("=")
                else _("“{text}” is not a number")
            )
            raise InputError(message.format(text=quoted(cell)))
        group = match.groupdict().get("group", "")
        if _AMBIGUOUS.fullmatch(match[0]) and "%" not in cell and match["mark"] not in self.decimal:
            group = match["mark"]
            if group not in self.thousands:
                raise InputError(
                    _("“{text}” may mean {whole} or a decimal; write {whole} or {decimal}").format(
                        text=match[0], whole=match[0].replace(group, ""), decimal=match[0] + "0"
                    )
                )
        number = float(match[0].replace(group, "").replace(",", "."))
        if math.isinf(number):
            raise InputError(_("the number is too large"))
        return number


def refuse_parts_of_people(count: float, others: Iterable[float]) -> None:
    """Excel turns `12.345` people into twelve and a bit. A model's fractions look otherwise."""
    if count % 1 > 0 and all(n % 1 == 0 or (abs(n) < 1000 and round(n, 3) == n) for n in others):
        cause = _("{value} is not a whole number of people; check its unit and its separators")
        raise InputError(cause.format(value=format_exact(count)))


def parse_number(text: str, count: bool | None = None) -> float:
    """One typed cell; NaN if it is blank. For `count`, see `Notation.of`. Raises InputError."""
    return Notation.of([text], decimal_mark(), count).read(text.strip())
