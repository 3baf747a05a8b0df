"""Numbers and sequences from any library, known by what they can do and not by their type."""

from collections.abc import Mapping, Set
from numbers import Number
from typing import Any

from catalog.errors import InputError
from catalog.text.words import a_type


def plain(value: Any) -> Any:
    """Return the Python value in an Arrow scalar or array, and anything else as it is."""
    if hasattr(value, "as_py"):
        return value.as_py()
    if hasattr(value, "to_pylist") and not _is_table(value):
        return value.to_pylist()
    return value


def is_a(value: object, *names: str) -> bool:
    """Return whether a value has one of these class names, for a library that we do not import."""
    return any(kind.__name__ in names for kind in type(value).__mro__)


def items_of(value: Any, what: str, *, ordered: bool = True) -> list[Any] | None:
    """Return the items of a sequence, or the rows of a matrix; None for a number or for text.

    >>> items_of(range(2), "the form"), items_of(2, "the form")
    ([0, 1], None)
    """
    if type(value) in (list, tuple):
        return [item if type(item) is int else plain(item) for item in value]
    value = plain(value)
    if isinstance(value, str | bytes | bytearray | Number):  # SageMath can iterate a rational
        return None
    if ordered and (isinstance(value, Mapping | Set) or is_a(value, "Set_generic", "FiniteSet")):
        raise InputError(f"Give {what} in order, as a list, not as {a_type(value)}.")
    if _is_table(value):
        raise InputError(f"Give {what} as a list, not as a table: take one column or one cell.")
    # The matrices of SymPy and python-flint would run through their entries and lose their rows.
    if hasattr(value, "tolist") and (hasattr(value, "nrows") or hasattr(value, "rows")):
        return list(value.tolist())
    try:
        items = iter(value)
    except TypeError:
        return None
    return [plain(item) for item in items]


def vector_of(value: Any, what: str, *, ordered: bool = True) -> list[Any] | None:
    """Return the items of one list, as `items_of` does. A matrix must have one row or column.

    >>> vector_of([[1], [0]], "the form")
    [1, 0]
    """
    items = items_of(value, what, ordered=ordered)
    if not items or not _is_row(items[0]):
        return items
    rows = [items_of(item, what) or [] for item in items]
    if len(rows) > 1 and any(len(row) != 1 for row in rows):
        raise InputError(f"Give {what} as one list, not as {len(rows)} rows.")
    return [item for row in rows for item in row]


def _is_row(item: object) -> bool:
    return hasattr(item, "__len__") and items_of(item, "each row") is not None


def _is_table(value: object) -> bool:
    """Return whether this is a data frame.

    Iterating over one gives its columns or their labels, which could pass for entries.
    """
    return hasattr(type(value), "columns") and not callable(getattr(value, "columns", None))
