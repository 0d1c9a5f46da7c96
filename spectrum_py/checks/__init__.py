"""What a finished run is checked for. Private."""

from spectrum_py.checks.programmes import treatment_warnings

__all__ = ["treatment_warnings"]
