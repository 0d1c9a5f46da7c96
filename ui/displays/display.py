"""The base of everything that the main window hosts."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QMdiSubWindow, QWidget

from spectrum_py.content.blocks import Chart, Section, Table
from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.i18n import N_, _

from ..dialogs.file_dialogs import choose_to_save
from ..tables.table_view import copy_tables
from ..widgets.messages import errors_shown, show_message

_PICTURES = {".png": N_("PNG picture"), ".svg": N_("SVG drawing")}
_SPREADSHEETS = {".xlsx": N_("Excel workbook"), ".csv": N_("CSV file")}


class Display(QWidget):
    """A subclass sets its window title and gives `sections`; copying and saving follow from it."""

    def sections(self) -> list[Section]:
        """What is shown, for printing. Empty while there are no current figures."""
        raise NotImplementedError

    def charts(self) -> list[Chart]:
        return [b for section in self.sections() for b in section.blocks if isinstance(b, Chart)]

    def tables(self) -> list[Table]:
        """The tables shown, and the figures behind the charts."""
        from spectrum_py.reports.writers.spreadsheets import chart_as_table

        return [
            chart_as_table(block) if isinstance(block, Chart) else block
            for section in self.sections()
            for block in section.blocks
            if isinstance(block, Chart | Table)
        ]

    def copy(self) -> None:
        """Charts as a picture; tables as text that pastes into a spreadsheet."""
        from ..charts.chart_export import chart_image

        if charts := self.charts():
            QApplication.clipboard().setImage(chart_image(charts))
        else:
            self.copy_figures()

    def copy_figures(self) -> None:
        if tables := self._tables_or_message():
            copy_tables(tables)

    def save_as(self) -> None:
        if not self._tables_or_message():
            return
        kinds = _PICTURES | _SPREADSHEETS if self.charts() else _SPREADSHEETS
        labels = {suffix: _(label) for suffix, label in kinds.items()}
        if path := choose_to_save(self, _("Save the display"), self.windowTitle(), labels):
            with errors_shown(self):
                self.save_to(path)

    def save_to(self, path: Path) -> None:
        """In the format that the suffix names. Raises InputError."""
        from spectrum_py.reports.writers.spreadsheets import write_tables

        from ..charts.chart_export import chart_png, chart_svg

        suffix = path.suffix.lower()
        if suffix in _PICTURES and (charts := self.charts()):
            write_atomically(path, chart_png(charts) if suffix == ".png" else chart_svg(charts))
        elif suffix in _SPREADSHEETS and (tables := self.tables()):
            write_tables(tables, path)
        else:
            message = _("{file}: the display has nothing to save in this format")
            raise InputError(message.format(file=path.name))

    def print_preview(self) -> None:
        from ..printing import preview

        if self._tables_or_message():
            preview(self.sections(), self)

    def may_close(self) -> bool:
        """A display with unsaved work asks first."""
        return True

    def dismiss(self) -> None:
        """Close the display, along with the frame that contains it."""
        frame = self.parentWidget()
        (frame if isinstance(frame, QMdiSubWindow) else self).close()

    def _tables_or_message(self) -> list[Table]:
        if not (tables := self.tables()):
            show_message(self, _("This display has no figures yet."))
        return tables
