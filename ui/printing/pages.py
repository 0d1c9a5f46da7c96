"""Sections laid on pages of a given size, in points."""

from collections.abc import Iterator, Sequence
from itertools import count, groupby

from PySide6.QtCore import QRectF, QSizeF

from spectrum_py.content.blocks import Block, Chart, Contents, Highlights, Section, Table, Text
from spectrum_py.i18n import _

from .blocks import chart_strips, contents_line, note_strips, paragraph_strips, tile_strips
from .marks import ACCENT, MUTED, RULE, Box, Shrunk, Strip, Style, Words, height_of, text_strips
from .tables import HEADING, NOTE, table_strips

#: Strips from top to bottom.
Page = list[Strip]
#: A line of the contents: its text, its depth, and its page counted from the next section's first.
Entry = tuple[str, int, int]

_BETWEEN_BLOCKS = 14.0
_PAGE_NUMBER_WIDTH = 90.0
#: The least and the most height of a row of charts in a section of one page.
_CHART_ROW = 150.0, 235.0
#: A last page with less than this share filled is saved by smaller type, if these scales can.
_STRANDED, _SMALLER = 0.25, (0.96, 0.92, 0.88)
_MOST_ENTRIES = 42


def lay_out(sections: Sequence[Section], size: QSizeF) -> list[Page]:
    width = size.width()
    laid: list[tuple[Page, Section]] = []
    later: list[tuple[Section, list[Page]]] = []
    # From the end, since a list of contents needs the pages of what follows it.
    for index, section in reversed(list(enumerate(sections))):
        opens = index == 0 or sections[index - 1].title != section.title
        room = QSizeF(width, size.height() - height_of(_foot(section, width, "")))
        listed = any(isinstance(block, Contents) for block in section.blocks)
        entries = _entries(later) if listed else []
        pages = _section_pages(section, room, opens, entries)
        if listed:
            entries = [(text, depth, page + len(pages)) for text, depth, page in entries]
            pages = _section_pages(section, room, opens, entries)
        later.insert(0, (section, pages))
        laid[:0] = [([*p, Strip(max(room.height() - height_of(p), 0))], section) for p in pages]
    label = _("Page {number} of {count}")
    return [
        page + _foot(section, width, label.format(number=number, count=len(laid)))
        for number, (page, section) in enumerate(laid, 1)
    ]


def _entries(sections: Sequence[tuple[Section, list[Page]]]) -> list[Entry]:
    """The sections' titles and subtitles, and their blocks' titles if there is room."""
    entries: list[Entry] = []
    number, title = 1, None
    for section, pages in sections:
        if section.title != title:
            entries.append((title := section.title, 0, number))
        entries.append((section.subtitle, 1, number))
        for page in pages:
            entries += [(text, 2, number) for strip in page for text in strip.starts]
            number += 1
    deepest = 2 if len(entries) <= _MOST_ENTRIES else 1
    return [entry for entry in entries if entry[0] and entry[1] <= deepest]


def _section_pages(
    section: Section, room: QSizeF, opens: bool, entries: Sequence[Entry]
) -> list[Page]:
    def at(scale: float) -> list[Page]:
        size = room / scale
        heads = _head(section, size.width(), large=opens), _head(section, size.width(), large=False)
        body = QSizeF(size.width(), size.height() - max(map(height_of, heads)))
        strips = _one_page(section, body) if section.one_page else _flowing(section, body, entries)
        pages = list(_paginate(strips, heads, size.height()))
        return pages if scale == 1 else [[_shrunk(page, scale)] for page in pages]

    if section.one_page:
        return next(pages for k in count() if len(pages := at(0.96**k)) == 1)
    pages = at(1)
    if len(pages) > 1 and height_of(pages[-1]) < _STRANDED * room.height():
        return next((fewer for scale in _SMALLER if len(fewer := at(scale)) < len(pages)), pages)
    return pages


def _shrunk(page: Page, scale: float) -> Strip:
    starts = [title for strip in page for title in strip.starts]
    return Strip(scale * height_of(page), [Shrunk(page, scale)], starts=starts)


def _flowing(section: Section, room: QSizeF, entries: Sequence[Entry]) -> list[Strip]:
    strips, width = [], room.width()
    for block in section.blocks:
        if isinstance(block, Chart):
            own = chart_strips([block], width, _chart_height(block, section, room))
        else:
            own = _words(block, width, entries)
        if own and block.title and section.detailed_contents:
            own[0].starts = [block.title]
        strips += [Strip(_BETWEEN_BLOCKS), *own]
    return strips


def _chart_height(chart: Chart, section: Section, room: QSizeF) -> float:
    """One or two charts alone have room to spread. Others go three to an upright page."""
    if room.width() > room.height():
        share = 1
    else:
        share = 2 if len(section.blocks) <= 2 or chart.kind in ("pyramid", "tornado") else 3
    height = room.height() / share - _BETWEEN_BLOCKS
    return height - min(height_of(note_strips([chart], room.width())), height / 4)


def _one_page(section: Section, room: QSizeF) -> list[Strip]:
    width = room.width()
    rows: list[list[Strip] | tuple[Chart, ...]] = []
    for are_charts, run in groupby(section.blocks, lambda block: isinstance(block, Chart)):
        blocks = list(run)
        if are_charts:
            charts = tuple(block for block in blocks if isinstance(block, Chart))
            rows += [charts[k : k + 2] for k in range(0, len(charts), 2)]
        else:
            rows += [_words(block, width) for block in blocks]

    def strips(height: float) -> list[Strip]:
        parts = (chart_strips(r, width, height) if isinstance(r, tuple) else r for r in rows)
        return [strip for part in parts for strip in (Strip(_BETWEEN_BLOCKS * 0.7), *part)]

    share = (room.height() - height_of(strips(0))) / max(sum(isinstance(r, tuple) for r in rows), 1)
    return strips(min(max(share, _CHART_ROW[0]), _CHART_ROW[1]))


def _words(block: Block, width: float, entries: Sequence[Entry] = ()) -> list[Strip]:
    if isinstance(block, Table):
        return table_strips(block, width)
    if isinstance(block, Highlights):
        return tile_strips(block, width)
    if isinstance(block, Text):
        return paragraph_strips(block, width)
    heading = text_strips(block.title, HEADING, width, heading=True)
    return heading + [contents_line(*entry, width) for entry in entries]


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
