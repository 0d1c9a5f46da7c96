"""The user guide, offline. F1 opens the page that the nearest `help_topic` property names."""

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QUrl
from PySide6.QtGui import (
    QBrush,
    QKeySequence,
    QShortcut,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextImageFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QListWidget,
    QTextBrowser,
    QWidget,
)

from spectrum_py import i18n
from spectrum_py.i18n import _

from ..widgets.screen_size import fit_to_screen

#: The pages, in reading order. Each is resources/help/LANGUAGE/TOPIC.md.
TOPICS = (
    *("start", "tutorial", "projections", "editors", "demography", "epidemiology", "fitting"),
    *("cascade", "impacts", "orphans", "methods", "ranges", "files", "checks", "displays"),
    *("scenarios", "reports", "models", "keys", "glossary"),
)


def page(topic: str) -> Path:
    code = i18n.language() if i18n.language() in i18n.GUIDE_LANGUAGES else "en"
    return Path(str(files("spectrum_py.resources") / "help" / code / f"{topic}.md"))


def topic_of(widget: QWidget | None) -> str:
    while widget is not None:
        if (topic := widget.property("help_topic")) in TOPICS:
            return str(topic)
        widget = widget.parentWidget()
    return "start"


def show_help_on_focus(window: QWidget) -> None:
    focus = window.focusWidget()
    show_help(window, topic_of(focus if focus and focus.isVisible() else window))


def show_help(window: QWidget, topic: str) -> None:
    # Each window has a guide of its own: a modal dialog would block any other's.
    guide = window.findChild(Guide, options=Qt.FindChildOption.FindDirectChildrenOnly)
    guide = guide or Guide(window)
    guide.show_topic(topic)
    guide.show()
    guide.raise_()
    guide.activateWindow()


class HelpKey(QObject):
    """Gives F1 to each dialog as it opens. The main window has it from its Help menu."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        qt = QApplication.instance()
        assert isinstance(qt, QApplication)
        qt.focusChanged.connect(self._add_shortcut)

    def _add_shortcut(self) -> None:
        window = QApplication.activeWindow()
        wanted = isinstance(window, QDialog) and not isinstance(window, Guide)
        if window and wanted and not window.property("has_help_key"):
            window.setProperty("has_help_key", True)
            QShortcut(QKeySequence("F1"), window).activated.connect(self._help)

    def _help(self) -> None:
        if window := QApplication.activeWindow():
            show_help_on_focus(window)


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("User guide"))
        self.contents = QListWidget()
        self.contents.setSpacing(2)
        self.contents.setAccessibleName(_("Contents"))
        for topic in TOPICS:
            self.contents.addItem(page(topic).read_text("utf-8").partition("\n")[0].lstrip("# "))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 32)
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(16)
        self.text.anchorClicked.connect(self._follow)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.addWidget(self.contents, 0, 0)
        layout.addWidget(self.text, 0, 1)
        layout.addWidget(buttons, 1, 0, 1, 2)
        self.contents.currentRowChanged.connect(self._load)
        fit_to_screen(self, 1000, 620)

    @property
    def topic(self) -> str:
        return TOPICS[self.contents.currentRow()]

    def show_topic(self, topic: str) -> None:
        self.contents.setCurrentRow(TOPICS.index(topic))

    def _follow(self, link: QUrl) -> None:
        self.show_topic(Path(link.path()).stem)

    def _load(self) -> None:
        source = QUrl.fromLocalFile(str(page(self.topic)))
        self.text.setSource(source, QTextDocument.ResourceType.MarkdownResource)
        _add_spacing(self.text.document())
        _restyle(self.text.document(), self.palette().link())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            _restyle(self.text.document(), self.palette().link())


def _restyle(document: QTextDocument, link: QBrush) -> None:
    """Qt gives links one dark blue, whatever the theme, and lets pictures run off the page."""
    ink, picture, block = QTextCharFormat(), QTextImageFormat(), document.begin()
    ink.setForeground(link)
    picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    while block.isValid():
        for span in block.textFormats():
            if span.format.isAnchor() or span.format.isImageFormat():
                cursor = QTextCursor(document)
                cursor.setPosition(start := block.position() + span.start)
                cursor.setPosition(start + span.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(ink if span.format.isAnchor() else picture)
        block = block.next()


def _add_spacing(document: QTextDocument) -> None:
    """Qt sets Markdown tightly, and style sheets do not apply to it."""
    block = document.begin()
    while block.isValid():
        cursor, style = QTextCursor(block), block.blockFormat()
        if cursor.currentTable() is None:
            style.setTopMargin(16 if style.headingLevel() else 2)
            style.setBottomMargin(4 if block.textList() else 8)
            cursor.setBlockFormat(style)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            rules = table.format()
            rules.setCellPadding(4)
            rules.setBottomMargin(10)
            table.setFormat(rules)
