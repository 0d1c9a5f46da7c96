import pytest
from PySide6.QtGui import QColor

from spectrum_py.ui.widgets.palette import PAPER, Theme


def contrast(*colours):
    """WCAG 2's ratio."""

    def luminance(colour):
        linear = [c / 12.92 if c < 0.04 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    dim, bright = sorted(map(luminance, colours))
    return (bright + 0.05) / (dim + 0.05)


@pytest.mark.parametrize("theme", [PAPER, Theme(QColor("#1e1f22"), QColor("#e6e7e9"))])
def test_colours_stand_out_from_the_background(theme):
    assert all(contrast(theme.series(k), theme.background) >= 3 for k in range(8))
    assert all(contrast(text, theme.background) >= 4.5 for text in (theme.muted, theme.warning))
    assert len({theme.series(k).name() for k in range(24)}) == 24
