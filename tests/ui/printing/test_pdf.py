import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from PySide6.QtCore import QSizeF, Qt, QTimer
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py.content.blocks import Chart, Contents, Number, Section, Series, Table, Text
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.reports.documents.report import full_report
from spectrum_py.ui.printing import preview, print_sections, write_pdf
from spectrum_py.ui.printing.marks import Words, height_of
from spectrum_py.ui.printing.pages import lay_out
from spectrum_py.ui.printing.painting import paint_pages

pytestmark = pytest.mark.usefixtures("qapp")

CHART = Chart("Curve", [2000, 2001], [Series("A", np.array([1.0, 2.0]))], notes=["Mind this."])
THREE = [Section(title, [Text("", [f"About {title}"])]) for title in ("One", "Two", "Three")]


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_a_wide_and_long_table_loses_nothing(tmp_path, paper, size):
    years = range(2000, 2025)
    rows = [[f"Row {k}", *(Number(1e6 * k + year) for year in years)] for k in range(100, 170)]
    table = Table("Deaths", ["Label", *map(str, years)], rows)
    write_pdf([Section("=Côte <b>d'Ivoire</b>", [table])], tmp_path / "t.pdf", paper)
    box = PdfReader(tmp_path / "t.pdf").pages[0].mediabox
    assert (box.width, box.height) == size
    pages = pages_of(tmp_path / "t.pdf")
    for number, page in enumerate(pages, 1):
        assert page.startswith("=Côte <b>d'Ivoire</b> Deaths")
        assert page.endswith(f"Page {number} of {len(pages)}")
        for year in set(re.findall(r"\d{3},002,(\d{3})", page)):
            assert re.search(rf"Label( \d{{4}})* 2{year}", page)
    printed = re.findall(r"\d{3},\d{3},\d{3}", " ".join(pages))
    assert sorted(printed) == sorted(f"{cell.value:,.0f}" for row in rows for cell in row[1:])


def test_a_report_with_a_note_longer_than_a_page(tmp_path):
    words = [f"word{k}" for k in range(1200)]
    projection = spectrum_py.new_projection("BWA", 1980, 2010, prevalence={1990: 6, 2000: 27})
    results = spectrum_py.run(projection.with_source("prevalence", " ".join(words)), draws=4)
    write_pdf(full_report([results]), tmp_path / "r.pdf")
    pages = pages_of(tmp_path / "r.pdf")
    assert 6 < len(pages) < 18
    assert all("Botswana" in p and "Classic method" in p and "not official" in p for p in pages)
    assert all(warning in pages[1] for warning in results.warnings)
    assert re.findall(r"word\d+", " ".join(pages)) == words
    assert f"{results.series('aids_deaths')[-1]:,.0f}" in " ".join(pages)
    assert not any(page.images for page in PdfReader(tmp_path / "r.pdf").pages)


def test_the_contents_give_the_page_of_each_part(tmp_path):
    long = Table("Long", ["Label", "2000"], [["Row", 1]] * 90)
    parts = [
        Section(
            "A", [long, Table("Short", ["", ""], [["Row", 1]])], "Tables", detailed_contents=True
        )
    ]
    write_pdf([Section("A", [Contents("Contents")]), *parts, *THREE], tmp_path / "c.pdf")
    contents, *pages = pages_of(tmp_path / "c.pdf")
    for title in ("Tables", "Long", "Short", "One", "Three"):
        number = next(k for k, page in enumerate(pages, 2) if title in page)
        assert f"{title} {number}" in contents


@pytest.mark.parametrize("rows", range(50, 64, 2))
def test_a_few_rows_are_never_left_alone_on_a_page(tmp_path, rows):
    table = Table("Table", ["Label", "2000"], [["Row", 1]] * rows)
    write_pdf([Section("Title", [table])], tmp_path / "t.pdf")
    counts = [page.count("Row") for page in pages_of(tmp_path / "t.pdf")]
    assert sum(counts) == rows and min(counts) >= 8


@pytest.mark.parametrize("words", [1, 400, 3000])
def test_a_section_of_one_page_loses_nothing_however_much_it_has(tmp_path, words):
    blocks = [Text("Warnings", ["word " * words], "alert"), *[CHART] * 4, Text("", ["The end"])]
    write_pdf([Section("Title", blocks, one_page=True)], tmp_path / "b.pdf", "Letter")
    (page,) = pages_of(tmp_path / "b.pdf")
    assert (page.count("word"), page.count("Curve"), page.count("The end")) == (words, 4, 1)


def prose(most):
    return st.lists(st.sampled_from(["a", "word", "W" * 70, "\n"]), max_size=most).map(" ".join)


@st.composite
def tables(draw):
    columns, rows = draw(st.integers(0, 25)), draw(st.integers(0, 70))
    cell = draw(prose(30) | st.floats(-1e15, 1e15).map(Number))
    row = [draw(prose(12)), *[cell] * columns]
    header = ["Label", *[draw(prose(6))] * columns]
    return Table("Heading", header, [row] * (rows // (1 + columns // 5)), notes=[draw(prose(200))])


@given(
    prose(60),
    st.lists(
        tables() | st.just(CHART) | prose(300).map(lambda p: Text("Heading", ["a " + p])),
        max_size=4,
    ),
    st.sampled_from([QSizeF(505, 764), QSizeF(702, 534)]),
)
def test_nothing_leaves_the_page_or_overlaps(title, blocks, size):
    for page in lay_out([Section(title, blocks)], size):
        assert min(strip.height for strip in page) >= 0
        assert height_of(page) == pytest.approx(size.height())
        for strip in page:
            words = [mark for mark in strip.marks if isinstance(mark, Words)]
            ends = {}
            for word in sorted(words, key=lambda word: word.left):
                assert word.left >= ends.get(word.top, 0)
                ends[word.top] = word.left + word.style.width(word.text)
            assert max(ends.values(), default=0) <= size.width() + 0.5


def test_a_heading_never_ends_a_page():
    table = Table("Heading", ["Label", "2000"], [["Group"], *[["Figures", 1]] * 30])
    for lines in range(40, 60):
        section = Section("Title", [Text("", ["\n".join("x" * lines)]), table])
        for page in lay_out([section], QSizeF(505, 764)):
            texts = {m.text for strip in page for m in strip.marks if isinstance(m, Words)}
            assert "Figures" in texts or not texts & {"Heading", "Label", "Group"}


def test_cancelling_or_a_bad_target_writes_nothing(tmp_path):
    def cancel(done, total):
        assert (done, total) == (1, 3)
        raise Cancelled

    with pytest.raises(Cancelled):
        write_pdf(THREE, tmp_path / "t.pdf", progress=cancel)
    with pytest.raises(InputError, match="does not exist"):
        write_pdf(THREE, tmp_path / "missing" / "t.pdf")
    with pytest.raises(InputError, match="A4 or Letter"):
        write_pdf(THREE, tmp_path / "t.pdf", "A0")
    assert not list(tmp_path.iterdir())


def test_from_a_worker_thread(tmp_path, qtbot):
    with ThreadPoolExecutor(1) as worker:
        job = worker.submit(write_pdf, [Section("Title", [CHART])], tmp_path / "t.pdf")
        qtbot.waitUntil(job.done, timeout=60_000)
    job.result()
    assert re.search("Curve.*Mind this", pages_of(tmp_path / "t.pdf")[0])


def test_with_no_application_and_no_screen(tmp_path):
    code = (
        "from spectrum_py.content.blocks import *; from spectrum_py.ui.printing import *;"
        "import numpy; chart = Chart('Curve', [1, 2], [Series('A', numpy.ones(2))]);"
        "write_pdf([Section('Title', [chart])], 't.pdf')"
    )
    screens = ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")
    environment = {name: value for name, value in os.environ.items() if name not in screens}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=True)
    assert pages_of(tmp_path / "t.pdf")[0].startswith("Title Curve")


def test_a_printer_gets_only_the_pages_asked_for(tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "t.pdf"))
    printer.setFromTo(2, 2)
    paint_pages(THREE, printer)
    assert pages_of(tmp_path / "t.pdf") == ["Two About Two Spectrum-Py Page 2 of 3"]


def test_printing_goes_where_the_dialog_says(tmp_path, monkeypatch):
    def choose_a_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "t.pdf"))
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_a_file)
    print_sections(THREE, None)
    assert [page.split()[0] for page in pages_of(tmp_path / "t.pdf")] == ["One", "Two", "Three"]


def test_preview_shows_every_page():
    counts = []

    def look():
        dialog = QApplication.activeModalWidget()
        pages = dialog.findChild(QPrintPreviewWidget)
        for _press in range(20):
            QTest.keyClick(dialog.focusWidget(), Qt.Key_PageDown)
        counts.extend((pages.pageCount(), pages.currentPage()))
        dialog.reject()

    QTimer.singleShot(0, look)
    preview([*THREE, Section("Four", [CHART])], None)
    assert counts == [4, 4]
