"""Smaller models that say who is being infected, and what would change it.

Each is a folder whose `MODEL` declares it. The window and the command line know only this list.
"""

from importlib import import_module

from spectrum_py.companions.model import Model

_FOLDERS = (
    "modes_of_transmission",
    "testing_and_treatment",
    "three_compartment",
    "demographic_impact",
)

MODELS: dict[str, Model] = {
    model.name: model for model in (import_module(f"{__name__}.{f}").MODEL for f in _FOLDERS)
}
