"""Sections laid on pages of a given size, in points."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF, QSizeF

from spectrum_py.content.blocks import Chart, Highlights, Section, Table, Text
from spectrum_py.i18n import _

from .marks import ACCENT, MUTED, RULE, TINT, Box, Plot, Strip, Style, Words, height_of, text_strips
from .tables import HEADING, NOTE, table_strips

#: Strips from top to bottom.
Page = list[Strip]

_BETWEEN_BLOCKS = 14.0
_PARAGRAPH = Style(9.5)
_PAGE_NUMBER_WIDTH = 90.0
_TILES_ACROSS = 3


def lay_out(sections: Sequence[Section], size: QSizeF) -> list[Page]:
    width = size.width()
    laid: list[tuple[Page, Section]] = []
    for index, section in enumerate(sections):
        opens = index == 0 or sections[index - 1].title != section.title
        heads = _head(section, width, large=opens), _head(section, width, large=False)
        height = size.height() - height_of(_foot(section, width, ""))
        room = QSizeF(width, height - max(map(height_of, heads)))
        strips = [
            strip
            for block in section.blocks
            for strip in (Strip(_BETWEEN_BLOCKS), *_block(block, section, room))
        ]
        for page in _paginate(strips, heads, height):
            laid.append(([*page, Strip(height - height_of(page))], section))
    label = _("Page {number} of {count}")
    return [
        page + _foot(section, width, label.format(number=number, count=len(laid)))
        for number, (page, section) in enumerate(laid, 1)
    ]


def _head(section: Section, width: float, *, large: bool) -> list[Strip]:
    sizes = (20, 12) if len(section.title) < 90 else (14, 9)
    size = sizes[not large]
    strips = text_strips(section.title, Style(size, True, ACCENT), width, most=5 if large else 3)
    strips += text_strips(
        section.subtitle, Style(10.5 if large else 9, colour=MUTED), width, most=3
    )
    return [*strips, Strip(15, [Box(QRectF(0, 5, width, 0.8), ACCENT)])]


def _foot(section: Section, width: float, number: str) -> list[Strip]:
    text = section.footer.strip() or "Spectrum-Py"
    lines = text_strips(text, NOTE, width - _PAGE_NUMBER_WIDTH, most=3)
    lines[0].marks.append(Words(width - NOTE.width(number), 0, number, NOTE))
    return [Strip(12, [Box(QRectF(0, 8, width, 0.3), RULE)]), *lines]


def _runs(strips: Sequence[Strip], tallest: float) -> Iterator[list[Strip]]:
    """Strips that stay together, as far as a page lets them."""
    run: list[Strip] = []
    for strip in strips:
        if run and (not run[-1].keep_with_next or height_of(run) + strip.height > tallest):
            yield run
            run = []
        run.append(strip)
    if run:
        yield run


def _paginate(strips: Sequence[Strip], heads: tuple[Page, Page], height: float) -> Iterator[Page]:
    page, bare = list(heads[0]), True
    for run in _runs(strips, 0.6 * height):
        if not bare and height_of(page) + height_of(run) > height:
            yield page
            page, bare = list(heads[1]), True
        if bare:
            # No blank space at the top of a page.
            while run and not run[0].marks:
                run = run[1:]
            if not run:
                continue
            page += run[0].reminder
        page, bare = page + run, False
    if not bare or not strips or page[0] is heads[0][0]:
        yield page


def _block(block: Table | Chart | Text | Highlights, section: Section, room: QSizeF) -> list[Strip]:
    width = room.width()
    if isinstance(block, Table):
        return table_strips(block, width)
    if isinstance(block, Chart):
        return _chart(block, section, room)
    strips = text_strips(block.title, HEADING, width, heading=True, most=6)
    if isinstance(block, Highlights):
        return strips + _tiles(block.items, width)
    for paragraph in block.paragraphs:
        strips += [Strip(4, keep_with_next=True), *text_strips(paragraph, _PARAGRAPH, width)]
    return strips


def _chart(chart: Chart, section: Section, room: QSizeF) -> list[Strip]:
    """One or two charts alone have room to spread. Others go three to an upright page."""
    width = room.width()
    # Set as text, notes are never cut short.
    notes = [strip for note in chart.notes for strip in text_strips(note, NOTE, width)]
    if width > room.height():
        share = 1
    else:
        share = 2 if len(section.blocks) <= 2 or chart.kind in ("pyramid", "tornado") else 3
    height = room.height() / share - _BETWEEN_BLOCKS
    height -= min(height_of(notes), height / 4)
    plot = Plot(QRectF(0, 0, width, height), replace(chart, notes=()))
    return [Strip(height, [plot], keep_with_next=bool(notes)), *notes]


def _tiles(items: Sequence[tuple[str, str, str]], width: float) -> list[Strip]:
    gap, pad = 7.0, 8.0
    tile = (width - gap * (_TILES_ACROSS - 1)) / _TILES_ACROSS
    styles = Style(17, True, ACCENT), Style(8.5), NOTE
    strips = []
    for first in range(0, len(items), _TILES_ACROSS):
        strip = Strip(0)
        row = items[first : first + _TILES_ACROSS]
        for column, texts in enumerate(row):
            top = gap + pad / 2
            for text, style in zip(texts, styles, strict=True):
                for line in style.lines(text, tile - 2 * pad):
                    strip.marks.append(Words(column * (tile + gap) + pad, top, line, style))
                    top += style.leading
            strip.height = max(strip.height, top + pad * 0.75)
        boxes = (QRectF(k * (tile + gap), gap, tile, strip.height - gap) for k in range(len(row)))
        strip.marks[:0] = [Box(box, TINT) for box in boxes]
        strips.append(strip)
    return strips
