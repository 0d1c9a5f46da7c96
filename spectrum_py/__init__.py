"""Spectrum-Py projects a country's HIV epidemic.

The names below are the public interface. Every sub-module is private, and may change.
"""

from pathlib import Path as _Path

# Python started in a checkout finds this folder before the installed one. There, three of the
# sub-packages (ui, resources and projections) lie beside it.
if (_Path(__file__).parents[1] / "resources" / "un_demography.zip").is_file():
    __path__.append(str(_Path(__file__).parents[1]))

from spectrum_py.api import check, fit, load, new_projection, run, save, scenario
from spectrum_py.errors import InputError
from spectrum_py.projection import Projection
from spectrum_py.results import Results

__all__ = [
    "InputError",
    "Projection",
    "Results",
    "check",
    "fit",
    "load",
    "new_projection",
    "run",
    "save",
    "scenario",
]
