"""The window's language, theme and icon."""

from importlib.resources import files

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from spectrum_py import i18n
from spectrum_py.i18n import N_

from . import settings

THEMES = {"system": N_("As the &system"), "light": N_("&Light"), "dark": N_("&Dark")}

_Role = QPalette.ColorRole
#: (light, dark), for desktops whose own palette does not follow the request.
_COLOURS = {
    (_Role.Window,): ("#f1f2f4", "#34373c"),
    (_Role.Button,): ("#f1f2f4", "#41454b"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1e1f22"),
    (_Role.AlternateBase,): ("#f5f6f8", "#27292d"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1c1e21", "#e6e7e9"),
    (_Role.PlaceholderText,): ("#676c74", "#9ba0a8"),
    (_Role.Highlight, _Role.Accent): ("#0072b2", "#2a7ab0"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): ("#0062a0", "#6cb8ee"),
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
    QLocale.setDefault(QLocale({"en": "en_GB"}.get(code, code)))
    qt = QApplication.instance()
    assert qt
    translator = qt.findChild(QTranslator, "stock") or QTranslator(qt)
    translator.setObjectName("stock")
    qt.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code != "en" and translator.load(f"qtbase_{code}", folder):
        qt.installTranslator(translator)


def choose_theme(theme: str) -> None:
    settings.remember("theme", theme)
    apply_theme(theme)


def apply_theme(theme: str) -> None:
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())
    dark = theme == "dark"
    native = QApplication.style().name()
    followed = (QApplication.palette().color(_Role.Window).lightness() < 128) == dark
    if theme not in schemes or (followed and native != "fusion"):
        return
    if native != "fusion":  # The one style that draws everything from the palette.
        QApplication.setStyle("fusion")
    QApplication.setPalette(_palette(dark))


def _palette(dark: bool) -> QPalette:
    palette = QPalette(QColor(_COLOURS[_Role.Button,][dark]), QColor(_COLOURS[_Role.Window,][dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#868a91"))
    return palette
