"""Files written by Java's XMLEncoder, read as data. No class or method in them is ever called."""

import math
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import MEGABYTE, quoted
from spectrum_py.i18n import _

#: A real workset of five groups has 1.2 MB and 30,000 elements, 12 deep.
SIZE_LIMIT, ELEMENT_LIMIT, DEPTH_LIMIT = 50 * MEGABYTE, 1_500_000, 200
#: For one array, and for all the arrays that are read. An array need not write out its cells.
ARRAY_LIMIT, CELL_LIMIT = 10_000, 3_000_000


def _too_large() -> InputError:
    return InputError(_("it is far larger than any real workset"))


def _parse(data: bytes) -> Element:
    if len(data) > SIZE_LIMIT:
        raise _too_large()
    builder, parser = TreeBuilder(), expat.ParserCreate()
    elements = depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal elements, depth
        elements, depth = elements + 1, depth + 1
        if elements > ELEMENT_LIMIT or depth > DEPTH_LIMIT:
            raise _too_large()
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse_doctype(*_details: object) -> None:
        # Entities, which can expand without end or name other files, are declared there.
        raise InputError(_("it has a DOCTYPE, which EPP never writes"))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse_doctype
    parser.buffer_text = True
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError):
        message = _("it cannot be read from line {line}, column {column}")
        line, column = parser.CurrentLineNumber, parser.CurrentColumnNumber
        raise InputError(message.format(line=line, column=column)) from None
    return builder.close()


class JavaFile:
    def __init__(self, data: bytes) -> None:
        root = _parse(data)
        self._by_id = {each.get("id"): each for each in root.iter() if "id" in each.attrib}
        self._cells = 0
        self.root = self.value(root.find("object"))

    def value(self, element: Element | None) -> "Value":
        """An object is written once, and later only referred to."""
        if element is not None and "idref" in element.attrib:
            element = self._by_id.get(element.get("idref"))
        return Value(self, element)

    def count_cells(self, cells: int) -> None:
        self._cells += cells
        if cells > ARRAY_LIMIT or self._cells > CELL_LIMIT:
            raise _too_large()


class Value:
    """An object, an array or a plain value. Java leaves defaults out, so it may be absent."""

    def __init__(self, file: JavaFile, element: Element | None) -> None:
        self._file, self.element = file, element

    def __bool__(self) -> bool:
        return self.element is not None

    def _children(self) -> list[Element]:
        return [] if self.element is None else list(self.element)

    def __getitem__(self, name: str) -> "Value":
        """A property. One that is filled in place, such as a list, has no value of its own."""
        for child in self._children():
            if child.get("property") == name:
                whole = len(child) == 1 and child[0].tag != "void"
                return self._file.value(child[0] if whole else child)
        return self._file.value(None)

    def field(self, name: str) -> "Value":
        """A public field of this object, or of any part of it."""
        for each in () if self.element is None else self.element.iter("void"):
            if each.get("method") == "getField" and each.findtext("string") == name:
                setter = each.find("void[@method='set']")
                if setter is not None and len(setter):
                    return self._file.value(setter[-1])
        return self._file.value(None)

    def added(self) -> Iterator["Value"]:
        """The members of a list."""
        for child in self._children():
            if child.get("method") == "add" and len(child):
                yield self._file.value(child[-1])

    def cells(self) -> list["Value"]:
        """The cells of an array. Those that are zero or false are absent."""
        if self.element is None:
            return []
        written = {
            int(_number(child.get("index", ""))): child[0]
            for child in self._children()
            if "index" in child.attrib and len(child)
        }
        stated = self.element.get("length")
        length = max(int(_number(stated)) if stated else max(written, default=-1) + 1, 0)
        self._file.count_cells(length)
        return [self._file.value(written.get(index)) for index in range(length)]

    def text(self) -> str:
        """A string, or the name of a choice."""
        if self.element is None:
            return ""
        return (self.element.findtext("string") or self.element.text or "").strip()

    def number(self, default: float = 0.0) -> float:
        return _number(self.text()) if self else default

    def numbers(self) -> list[float]:
        return [cell.number() for cell in self.cells()]

    def flag(self, default: bool = False) -> bool:
        return self.text() == "true" if self else default


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not abs(number) < 1e15:
        raise InputError(_("“{text}” is not a number").format(text=quoted(text)))
    return number
