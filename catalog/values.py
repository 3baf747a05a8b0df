"""What classes, tableaux and forms share: each is an immutable list of entries."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.notation import Entries, parens


@dataclass(frozen=True, order=True, repr=False)
class Value:
    """Values of one kind compare by their entries. Values of two kinds are never equal."""

    entries: Entries

    @property
    def n(self) -> int:
        """The number of variables, which is the number of boxes."""
        return len(self.entries)

    def __iter__(self) -> Iterator[int]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __str__(self) -> str:
        return parens(self.entries)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self.entries)})"
