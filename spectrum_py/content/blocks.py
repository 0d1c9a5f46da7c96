"""Tables, charts and reports as plain data. Their text is already translated, and never markup."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from spectrum_py.ages import Array

#: Indices in the palette. Projections take 0, 1, 2 and so on, so the sexes have other colours.
SEX_COLOURS = {"male": 6, "female": 4}
#: For observations, targets and Spectrum's stored results.
GREY = 7


@dataclass(frozen=True)
class Number:
    """A figure in a table; NaN shows as an empty cell. Years go in tables as `int`."""

    value: float
    decimals: int = 0


Cell = str | int | Number


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    #: A row of one cell, in a table of more columns, is a subheading.
    rows: Sequence[Sequence[Cell]]
    subtitle: str = ""
    notes: Sequence[str] = ()
    #: How many leading columns label the rows. They stay in view, and repeat on split pages.
    label_columns: int = 1


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    values: Array  # in step with the chart's x; NaN leaves a gap
    lower: Array | None = None
    upper: Array | None = None
    #: A dashed line, or a pale bar with an outline.
    dashed: bool = False
    #: Markers with no line, for observations.
    points: bool = False
    #: Index in the palette; by default the series' own position.
    colour: int | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    #: Numbers, such as years, or the names of categories.
    x: Sequence[float] | Sequence[str]
    series: Sequence[Series]
    x_label: str = ""
    y_label: str = ""
    #: `lines`, `columns`, `stacked` (columns, the first series lowest), `bars` (horizontal),
    #: `overlap`, `perspective`, `pyramid` or `tornado`.
    kind: str = "lines"
    three_d: bool = False
    decimals: int = 0
    subtitle: str = ""
    notes: Sequence[str] = ()
    #: The first projected year. The chart is shaded from the year before it to the end.
    projected_from: int | None = None


@dataclass(frozen=True, eq=False)
class Pyramid(Chart):
    """Men, drawn to the left, then women, over the age groups from the youngest.

    Further series are markers, again men then women.
    """

    kind: str = "pyramid"
    #: The axis goes at least this far each way, so that pyramids can share a scale.
    reach: float = 0.0


@dataclass(frozen=True)
class Text:
    title: str
    paragraphs: Sequence[str]
    #: `body`, `alert` (in a coloured box) or `note` (small type).
    style: str = "body"


class KeyFigure(NamedTuple):
    value: str
    label: str
    range: str = ""
    change: str = ""


@dataclass(frozen=True)
class Highlights:
    """A report's leading figures, in large type."""

    title: str
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Contents:
    """Filled in on paper with the later sections and their page numbers."""

    title: str


Block = Table | Chart | Text | Highlights | Contents


@dataclass(frozen=True)
class Section:
    """Starts a new page, with its title on each of its pages."""

    title: str
    blocks: Sequence[Block]
    subtitle: str = ""
    #: At the foot of each of its pages.
    footer: str = ""
    #: Its charts go two to a row in the room that is left, and the type shrinks if it must.
    one_page: bool = False
    #: A list of contents names each of its blocks.
    detailed_contents: bool = False
