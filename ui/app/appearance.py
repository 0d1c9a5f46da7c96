"""The window's language, theme and icon."""

from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from spectrum_py import i18n
from spectrum_py.i18n import N_

from . import settings

THEMES = {"system": N_("As the &system"), "light": N_("&Light"), "dark": N_("&Dark")}

#: (light, dark). The style sheet knows them by these names.
_COLOURS = {
    "page": ("#f3f5f8", "#1b1e23"),
    "sheet": ("#ffffff", "#25292f"),
    "stripe": ("#f7f9fb", "#2a2f36"),
    "header": ("#eef1f5", "#30353d"),
    "rail": ("#17324d", "#111a24"),
    "line": ("#dfe3e9", "#363c45"),
    "edge": ("#c3cad4", "#4d5561"),
    "text": ("#1b2430", "#e6e9ed"),
    "muted": ("#566070", "#a7afba"),
    "disabled": ("#8d95a1", "#767e8a"),
    "accent": ("#0b6bb0", "#2a76b3"),
    "link": ("#0b62a1", "#7cc0f2"),
    "tint": ("#e3eef8", "#2c3d4e"),
    "good_tint": ("#e3f4ec", "#1f3a31"),
    "caution_tint": ("#fdf0d5", "#43381e"),
    "serious_tint": ("#fce4e1", "#4a2926"),
}
_Role = QPalette.ColorRole
_ROLES = {
    "page": (_Role.Window,),
    "sheet": (_Role.Base, _Role.Button, _Role.ToolTipBase),
    "stripe": (_Role.AlternateBase,),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Accent),
    "link": (_Role.Link, _Role.LinkVisited),
}


def icon() -> QIcon:
    return QIcon(str(files("spectrum_py.resources") / "icons" / "spectrum-py.svg"))


def chosen_language() -> str:
    """The user's choice, or else the first of the system's languages that is on offer."""
    wishes = (settings.recall("language"), *(name[:2] for name in QLocale.system().uiLanguages()))
    return next((code for code in wishes if code in i18n.LANGUAGES), "en")


def apply_language(code: str) -> None:
    """For the project's own text, and for Qt's stock dialogs and number boxes."""
    i18n.set_language(code)
    # Fixed locales, so that Qt's numbers are written as `i18n.format_number` writes them.
    QLocale.setDefault(QLocale(i18n.LOCALES[code]))
    qt = QApplication.instance()
    assert qt
    translator = qt.findChild(QTranslator, "stock") or QTranslator(qt)
    translator.setObjectName("stock")
    qt.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    name = "qtbase_pt_BR" if code == "pt" else f"qtbase_{code}"
    if code != "en" and translator.load(name, folder):
        qt.installTranslator(translator)


def choose_theme(theme: str) -> None:
    settings.remember("theme", theme)
    apply_theme(theme)


def apply_chosen_theme() -> None:
    apply_theme(settings.recall("theme", "system"))


def apply_theme(theme: str) -> None:
    qt, hints = QApplication.instance(), QApplication.styleHints()
    assert isinstance(qt, QApplication)
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    dark = schemes.get(theme, hints.colorScheme()) == Qt.ColorScheme.Dark
    colours = {name: pair[dark] for name, pair in _COLOURS.items()}
    resources = Path(str(files("spectrum_py.resources")))
    sheet = Template((resources / "style.qss").read_text("utf-8"))
    style = sheet.safe_substitute(colours, icons=(resources / "icons").as_posix())
    if style == qt.styleSheet():
        return
    if not qt.styleSheet():
        # Fusion is the one style that draws everything from the palette.
        qt.setStyle("fusion")
        qt.setAttribute(Qt.ApplicationAttribute.AA_UseStyleSheetPropagationInWidgetStyles)
    qt.setPalette(_palette(colours))
    qt.setStyleSheet(style)


def _palette(colours: Mapping[str, str]) -> QPalette:
    palette = QPalette(QColor(colours["sheet"]), QColor(colours["page"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colours[name]))
    palette.setColor(_Role.HighlightedText, QColor("white"))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["disabled"]))
    return palette
