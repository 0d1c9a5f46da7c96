"""Figures rounded as UNAIDS publishes them: a model knows no more digits than these."""

import math

from spectrum_py.i18n import _, format_number

_SMALL_COUNTS = (100, 200, 500)


def round_count(count: float) -> float:
    """Two significant digits, three from ten million, and never less than one person."""
    if not math.isfinite(count):
        return math.nan
    digits = math.floor(math.log10(max(abs(count), 1)))
    step = 10 ** max(digits - (1 if digits < 7 else 2), 0)
    return math.copysign(math.floor(abs(count) / step + 0.5) * step, count) + 0.0


def count_text(count: float) -> str:
    """People, as `<500`, `8,600` or `990,000`."""
    if not math.isfinite(count):
        return _("n/a")
    if count >= 0.5 and (limit := next((n for n in _SMALL_COUNTS if count < n), None)):
        return f"<{format_number(limit)}"
    return format_number(round_count(count))


def change_text(change: float) -> str:
    """A difference in people, with its sign: `+8,600` or `−120`."""
    if not math.isfinite(change):
        return _("n/a")
    rounded = round_count(change)
    return ("+" if rounded > 0 else "−" if rounded < 0 else "") + format_number(abs(rounded))


def percent_text(percent: float, decimals: int = 1) -> str:
    """With no % sign. Prevalence has one decimal, incidence two and coverage none."""
    if not math.isfinite(percent):
        return _("n/a")
    least = 10.0**-decimals
    if 0 < percent < least:
        return f"<{format_number(least, decimals)}"
    return format_number(percent, decimals)
