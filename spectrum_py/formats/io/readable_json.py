"""Strict JSON with one row of an array to a line, and reading it back with every type checked."""

import codecs
import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

_CELL_TYPES = {int, float, type(None)}


def encode(value: Any) -> bytes:
    """UTF-8 JSON. A blank (NaN) is null, and every number reads back exactly."""
    # Half a surrogate pair, from a mangled file name, comes out as its JSON escape.
    return (_text(value, "") + "\n").encode("utf-8", "backslashreplace")


def _text(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, np.generic) or (isinstance(value, np.ndarray) and value.ndim == 0):
        value = value.item()
    if isinstance(value, np.ndarray) and value.ndim == 1:
        return "[" + ", ".join(map(_number, value.tolist())) + "]"
    if isinstance(value, float):
        return _number(value)
    if isinstance(value, Mapping):
        brackets = "{}"
        lines = [f"{_text(str(key), inner)}: {_text(item, inner)}" for key, item in value.items()]
    elif isinstance(value, list | tuple | np.ndarray):
        brackets = "[]"
        lines = [_text(item, inner) for item in value]
    else:
        return json.dumps(value, ensure_ascii=False)
    if not lines:
        return brackets
    return f"{brackets[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{brackets[1]}"


def _number(value: float) -> str:
    return "null" if math.isnan(value) else repr(value).removesuffix(".0")


def decode(data: bytes) -> Any:
    """JSON in UTF-8 or UTF-16, as Notepad saves it. Raises InputError."""
    try:
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if wide else "utf-8-sig")
        return json.loads(text, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError(_("it is not UTF-8 text")) from None
    except json.JSONDecodeError as error:
        raise InputError(
            _("it cannot be read from line {line}, column {column}").format(
                line=error.lineno, column=error.colno
            )
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(_("it cannot be read as JSON")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        raise InputError(_("“{name}” is given twice").format(name=name))
    return members


@dataclass(frozen=True)
class Node:
    """A decoded value and its place in the file. Each method gives one type, or refuses."""

    value: Any
    place: str = ""

    def refusal(self, cause: str) -> InputError:
        if not self.place:
            return InputError(cause)
        return InputError(_("{place}: {cause}").format(place=self.place, cause=cause))

    def members(self) -> dict[str, "Node"]:
        if not isinstance(self.value, dict):
            raise self.refusal(_("named entries are needed"))
        return {name: self._child(name, value) for name, value in self.value.items()}

    def exactly(self, required: Iterable[str], optional: Iterable[str] = ()) -> dict[str, "Node"]:
        """The members, which must include `required` and contain nothing unknown."""
        members, required = self.members(), list(required)
        if unknown := members.keys() - {*required, *optional}:
            raise self.refusal(_("“{name}” is not known").format(name=min(unknown)))
        if missing := [name for name in required if name not in members]:
            raise self.refusal(_("“{name}” is missing").format(name=missing[0]))
        return members

    def items(self) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.refusal(_("a list is needed"))
        return [self._child(str(k), value) for k, value in enumerate(self.value, 1)]

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.refusal(_("text is needed"))
        return self.value

    def year(self) -> int:
        if type(self.value) is not int or not 1000 <= self.value <= 9999:
            raise self.refusal(_("a year is needed"))
        return self.value

    def array(self, *shape: int | None) -> Array:
        """A read-only array of `shape`, in which None stands for any length."""
        if not _only_numbers(self.value, len(shape)):
            raise self.refusal(
                _("rows of numbers are needed") if shape else _("a number is needed")
            )
        try:
            array = np.array(self.value, dtype=float)
        except OverflowError:
            raise self.refusal(_("the number is too large")) from None
        except ValueError:
            raise self.refusal(_("its rows differ in length")) from None
        if array.ndim != len(shape) or any(
            size not in (None, found) for size, found in zip(shape, array.shape, strict=True)
        ):
            raise self.refusal(
                _("{expected} values are needed, not {found}").format(
                    expected=" × ".join("…" if size is None else str(size) for size in shape),
                    found=" × ".join(map(str, array.shape)),
                )
            )
        if np.isinf(array).any():
            raise self.refusal(_("the number is too large"))
        array.flags.writeable = False
        return array

    def _child(self, name: str, value: Any) -> "Node":
        return Node(value, f"{self.place}/{name}" if self.place else name)


def _only_numbers(value: Any, depth: int) -> bool:
    """numpy alone would take `true` and `"12"` for numbers."""
    if depth == 0:
        return type(value) in _CELL_TYPES
    if not isinstance(value, list):
        return False
    if depth == 1:
        return set(map(type, value)) <= _CELL_TYPES
    return all(_only_numbers(row, depth - 1) for row in value)


def refuse_newer(version: object, known: int) -> None:
    """Raise InputError if a file's format is later than the last that this program knows."""
    if type(version) is int and version > known:
        raise InputError(
            _(
                "it was saved by a newer version of Spectrum-Py (format {found}; this version "
                "reads up to {known}). Update Spectrum-Py to open it."
            ).format(found=version, known=known)
        )
