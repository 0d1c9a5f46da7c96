"""One calm palette that colour-blind people can tell apart, in light and dark themes.

The first hues are Okabe and Ito's, darkened or lightened to stand out from each background.
"""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QWidget

_ON_LIGHT = ("#0072b2", "#d55e00", "#009e73", "#c2649a", "#b98100", "#3a9bd1", "#5b4a9e", "#5f6368")
_ON_DARK = ("#56b4e9", "#f08a4b", "#2fc79b", "#e09cc2", "#f0d642", "#a9dcf7", "#a99bea", "#c4c7cc")


def blend(first: QColor, second: QColor, share: float) -> QColor:
    """`first`, moved that share of the way to `second`."""
    return QColor.fromRgbF(
        first.redF() + (second.redF() - first.redF()) * share,
        first.greenF() + (second.greenF() - first.greenF()) * share,
        first.blueF() + (second.blueF() - first.blueF()) * share,
    )


@dataclass(frozen=True)
class Theme:
    background: QColor
    text: QColor

    @classmethod
    def of(cls, widget: QWidget | type[QGuiApplication]) -> "Theme":
        """Ask again when the widget gets a PaletteChange event."""
        palette, active = widget.palette(), QPalette.ColorGroup.Active
        return cls(
            palette.color(active, QPalette.ColorRole.Base),
            palette.color(active, QPalette.ColorRole.Text),
        )

    @property
    def dark(self) -> bool:
        return self.background.lightness() < self.text.lightness()

    @property
    def muted(self) -> QColor:
        return blend(self.text, self.background, 0.32)

    @property
    def grid(self) -> QColor:
        return blend(self.text, self.background, 0.88)

    @property
    def warning(self) -> QColor:
        return QColor("#f2b94b" if self.dark else "#9a5b00")

    @property
    def danger(self) -> QColor:
        return QColor("#ff9d8f" if self.dark else "#b3261e")

    @property
    def good(self) -> QColor:
        return QColor("#5fd0a0" if self.dark else "#11734b")

    def series(self, index: int) -> QColor:
        """After eight, the hues come round again in another shade."""
        hues = _ON_DARK if self.dark else _ON_LIGHT
        lap, hue = divmod(index, len(hues))
        return blend(QColor(hues[hue]), QColor("black"), 0.3 * (lap % 3))


PAPER = Theme(QColor("white"), QColor("#1a1a1a"))
