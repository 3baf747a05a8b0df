"""A state's weights as a tuple that shows itself. Pickles name this module, so it stays here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from catalog.text.words import plural
from queries.plotting import picture
from queries.rows import Rows, cut
from queries.rows.fields import Field
from queries.rows.notebooks import text_table
from queries.waves.bars import bar_chart, short_weight
from queries.waves.results import BlockWeight, number_cell, number_field


class Weights(tuple[BlockWeight, ...]):
    """A tuple of `BlockWeight`, greatest first. A notebook shows it as a table and a chart.

    Args:
        blocks: The weights.
        notes: What the reader of the table should know about them.

    >>> from cvforms import State
    >>> weights = State({"(0 0) (1 1)": 1}).weights()
    >>> len(weights), weights[0].irreps
    (2, ((2,), (1, 1)))
    """

    def __new__(cls, blocks: Iterable[BlockWeight], notes: Iterable[str] = ()) -> Weights:
        return super().__new__(cls, blocks)

    def __init__(self, blocks: Iterable[BlockWeight], notes: Iterable[str] = ()) -> None:
        self.notes = tuple(notes)

    def rows(self) -> Rows:
        """Return the weights as rows to export. They have `spin` and `error` if the weights do.

        >>> from cvforms import State
        >>> State({"(0 0) (1 1)": 1}).weights().rows()[0]
        {'irreps': ((2,), (1, 1)), 'weight': '1/2'}
        """
        rows = [
            ({} if block.spin is None else {"spin": str(block.spin)})
            | {"irreps": block.irreps, "weight": number_cell(block.weight)}
            | ({} if block.error is None else {"error": block.error})
            for block in self
        ]
        spin, error = Field("spin", "text"), Field("error", "real")
        possible = spin, Field("irreps", "codes"), number_field("weight", rows), error
        fields = tuple(field for field in possible if all(field.name in row for row in rows))
        return Rows(fields, lambda: iter(rows), len(rows), self.notes)

    def table(self, limit: int | None = None) -> str:
        """Return the weights as text to print, rounded to six digits or to their errors.

        Args:
            limit: The most rows to show. By default all.

        >>> from cvforms import State
        >>> print(State({"(0 0) (1 1)": 1}).weights().table())
        irreps     weight
        (2) (1 1)  1/2
        (1 1) (2)  1/2
        2 rows
        """
        rows = self._short_rows()
        shown = list(cut(rows, 0, limit))
        total = plural(len(self), "row")
        total = total if len(shown) == len(self) else f"first {len(shown):,} of {total}"
        return text_table(rows.fields, shown, total, self.notes)

    def plot(self, format: str = "svg") -> bytes:
        """Return a picture file's content: a bar chart of the greatest weights, with any errors.

        Args:
            format: "svg", or "png" or "pdf", which need the extra `plot`.

        Raises:
            InputError: The format is none of those.
            CatalogError: The extra is not installed.

        >>> from cvforms import State
        >>> State({"(0 0) (1 1)": 1}).weights().plot()[:4]
        b'<svg'
        """
        return picture(bar_chart(self.rows()), format)

    def _short_rows(self) -> Rows:
        """Return the rows with each weight as short text, which holds any error too."""
        whole = self.rows()
        rows = [row | {"weight": short_weight(row)} for row in whole]
        labels = (field for field in whole.fields if field.name not in ("weight", "error"))
        fields = *labels, Field("weight", "text")
        return Rows(fields, lambda: iter(rows), len(rows), self.notes)

    def _repr_html_(self) -> str:
        return f"{self._short_rows()._repr_html_()}\n{self.plot().decode()}"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        self._short_rows()._repr_pretty_(printer, cycle)
