"""Comparing names and labels, however they were typed."""

import re
import unicodedata
from functools import lru_cache

# Elsewhere than on a Latin letter, a mark makes another letter: и and й, or प and पु.
_LATIN_ACCENTS = re.compile(r"(?<=[a-z])[\u0300-\u036f]+")
_SIGNS = "%‰<>+≥≤"


@lru_cache(maxsize=8192)
def plain_words(text: str) -> str:
    """The words, numbers and signs of `text`, without case, punctuation or Latin accents."""
    bare = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    kept = (c if c in _SIGNS or unicodedata.category(c)[0] in "LMN" else " " for c in bare)
    return " ".join(re.findall(rf"\d+|[{_SIGNS}]|[^\d\s{_SIGNS}]+", "".join(kept)))
