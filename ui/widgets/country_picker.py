"""EasyProj's searchable list of countries, with the choice of UN variant."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.demography.countries import Country, all_countries
from spectrum_py.demography.easyproj import VARIANTS
from spectrum_py.i18n import _

from .messages import plain_label

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class CountryPicker(QWidget):
    changed = Signal()

    def __init__(
        self, iso3: str | None = None, variant: str | None = None, with_missing: bool = False
    ) -> None:
        super().__init__()
        self._countries = self._shown = list(all_countries(with_missing))
        self.search = QLineEdit(placeholderText=_("Type a few letters"), clearButtonEnabled=True)
        self.list = QListWidget()
        self.list.setAccessibleName(_("Countries"))
        self.list.addItems([country.label for country in self._shown])
        self.list.setMinimumHeight(40)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.variants = QComboBox()
        for id, label in VARIANTS.items():
            self.variants.addItem(_(label), id)
        self.variants.setCurrentIndex(self.variants.findData(variant or "medium"))
        self.variants.setToolTip(_("The variants differ in fertility from 2024 on."))

        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(_("&Country"), self.search)
        form.addRow(self.list)
        form.addRow(_("UN &variant"), self.variants)
        self.setFocusProxy(self.search)

        codes = [country.iso3 for country in self._shown]
        self.list.setCurrentRow(codes.index(iso3) if iso3 in codes else -1)
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._filter)
        self.list.currentRowChanged.connect(self.changed)

    @property
    def country(self) -> Country | None:
        row = self.list.currentRow()
        return self._shown[row] if row >= 0 else None

    @property
    def variant(self) -> str:
        return str(self.variants.currentData())

    def _filter(self, text: str) -> None:
        self.list.setCurrentRow(-1)
        self.list.clear()
        typed = text.strip().casefold()
        # "Niger" before "Nigeria", and "Mali" before "Somalia".
        self._shown = sorted(
            (country for country in self._countries if country.matches(text)),
            key=lambda c: (
                typed != c.label.casefold(),
                not c.label.casefold().startswith(typed),
                typed != c.iso3.casefold(),
            ),
        )
        self.list.addItems([country.label for country in self._shown])
        if typed and self._shown:
            self.list.setCurrentRow(0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrow keys move through the list while the cursor stays in the search box."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            QApplication.sendEvent(self.list, event)
            return True
        return False


class CountryDialog(QDialog):
    """When it is accepted, `picker.country` is not None."""

    def __init__(
        self, parent: QWidget | None, title: str, note: str, picker: CountryPicker
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.picker = picker
        stock = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(stock.Ok | stock.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._ok = buttons.button(stock.Ok)
        layout = QVBoxLayout(self)
        for widget in (plain_label(note), self.picker, buttons):
            layout.addWidget(widget)
        self.picker.changed.connect(self._refresh)
        self.picker.list.itemDoubleClicked.connect(self.accept)
        self._refresh()
        self.resize(420, 460)

    def _refresh(self) -> None:
        self._ok.setEnabled(self.picker.country is not None)


class EasyProjDialog(CountryDialog):
    def __init__(self, parent: QWidget | None, iso3: str | None, variant: str | None) -> None:
        note = _(
            "The whole demography is replaced by that of the United Nations' World Population "
            "Prospects. The HIV inputs stay as they are."
        )
        super().__init__(parent, "EasyProj", note, CountryPicker(iso3, variant))
        self.setProperty("help_topic", "demography")
