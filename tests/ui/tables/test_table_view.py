from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt

from spectrum_py import i18n
from spectrum_py.content.blocks import Number, Table
from spectrum_py.ui.tables.table_view import TableView

ROWS = [[year, Number(year * 1000.5, 1), Number(float("nan"))] for year in range(2000, 2080)]
TABLE = Table("<i>T</i>", ["Year", "A", "B"], [["Heading"], *ROWS])


def test_cells_are_formatted_in_the_language_and_years_are_plain(show):
    i18n.set_language("fr")
    view = show(TableView())
    view.set_tables([TABLE])
    texts = view.grids[0].model.texts
    assert texts[:2] == [["Heading", "", ""], ["2000", "2\u00a0001\u00a0000,0", ""]]


def test_page_down_scrolls_labels_with_figures_and_new_figures_keep_the_place(show, qtbot):
    view = show(TableView())
    view.set_tables([TABLE])
    (grid,) = view.grids
    qtbot.waitUntil(lambda: grid.isVisible() and 200 < grid.cells.height() < view.height())
    grid.cells.setCurrentIndex(grid.model.index(1, 1))
    for _press in range(2):
        qtbot.keyClick(grid.cells, Qt.Key.Key_PageDown)
    top = grid.cells.rowAt(0)
    assert top == grid.labels.rowAt(0) > 10
    view.set_tables([TABLE])
    qtbot.wait(1)
    assert grid.cells.rowAt(0) == grid.labels.rowAt(0) == top


def test_a_selected_block_is_copied_with_its_labels(show, qtbot, qapp):
    view = show(TableView())
    view.set_tables([TABLE, TABLE])
    grid = view.grids[1]
    grid.cells.setFocus()
    block = QItemSelection(grid.model.index(1, 1), grid.model.index(2, 1))
    grid.cells.selectionModel().select(block, QItemSelectionModel.SelectionFlag.Select)
    qtbot.keyClick(grid.cells, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    lines = qapp.clipboard().text().splitlines()
    assert lines == ["<i>T</i>", "Year\tA", "2000\t2001000.0", "2001\t2002000.5"]


def test_a_long_table_among_others_keeps_its_header_in_view(show, qtbot):
    view = show(TableView())
    view.set_tables([TABLE, TABLE])
    qtbot.waitUntil(lambda: view.verticalScrollBar().maximum() > 1000)
    view.verticalScrollBar().setValue(700)
    header = view.grids[0].cells.horizontalHeader()
    assert header.mapTo(view.viewport(), header.rect().topLeft()).y() == 0
    view.set_tables([TABLE, TABLE])
    view.grids[0].cells.doItemsLayout()
    qtbot.waitUntil(lambda: header.mapTo(view.viewport(), header.rect().topLeft()).y() == 0)
