"""What a projection and a companion model's assumptions have in common."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from spectrum_py.projection.declaration import Input


class InputValues(ABC):
    """The values of declared inputs, with source notes. Each subclass is a frozen dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Any]]
    values: Mapping[str, Any]
    sources: Mapping[str, str]

    @property
    @abstractmethod
    def years(self) -> range: ...

    @abstractmethod
    def _declared(self, name: str) -> Input:
        """Raises InputError for an unknown name."""

    @abstractmethod
    def with_values(self, **changes: Any) -> Self: ...

    def __getitem__(self, name: str) -> Any:
        """An input's value.

        Args:
            name: Its name under `inputs` in a saved file, such as `"prevalence"`.

        Returns:
            A flag, a choice, a number or a read-only array; None if the projection lacks it. In
            an array, men come before women and years are the last axis.

        Raises:
            InputError: No input has this name.
        """
        entry = self._declared(name)
        return entry.read(self) if entry.read else self.values.get(name)

    def with_source(self, name: str, note: str) -> Self:
        """A copy with a note on where one input comes from. Reports print these notes.

        Args:
            name: The input's name.
            note: Any text. An empty note removes the old one.

        Raises:
            InputError: No input has this name.
        """
        self._declared(name)
        sources = {**self.sources, name: note}
        return replace(self, sources={key: text for key, text in sources.items() if text.strip()})

    def _default(self, entry: Input) -> Any:
        value = entry.default(self) if callable(entry.default) else entry.default
        # The years may be inputs themselves, so a single value must not ask for them.
        years = self.years if entry.is_array else ()
        if entry.yearly and np.ndim(value) == len(entry.axes) > 0:
            value = np.repeat(np.asarray(value)[..., None], len(years), axis=-1)
        return entry.validated(value, years)

    def _uses(self, entry: Input) -> bool:
        return entry.when is None or entry.when(self)
