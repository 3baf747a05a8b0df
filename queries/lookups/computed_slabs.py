"""Computed rows of `forms` as slabs: those of a selection, or random draws from it."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from catalog.classes import Class
from catalog.kernels.arrays import Array
from catalog.listing.form_arrays import CODES, form_arrays, grouped_runs
from catalog.listing.tableau_arrays import Tableaux
from catalog.permutations import permutation_sign
from catalog.text.entries import Entries
from queries.lookups.base import Names, class_template
from queries.lookups.filters import FormSelection, form_at
from queries.rows.slabs import Coded, Slab, Values

# The rows that are enumerated at once, and those that are put out at once.
_GROUP_ROWS, _SLAB_ROWS = 1 << 17, 1 << 13
_DRAWS_TIMES_N_SQUARED = 1 << 19


def listed_slabs(selection: FormSelection, names: Names) -> Iterator[Slab]:
    """Yield the selected rows, in the selection's reading order."""
    codes = [name for name in CODES if name in names]
    for group, first, stop in selection.spans:
        for runs in grouped_runs(*form_at(selection.n, group, first), stop - first, _GROUP_ROWS):
            arrays, done = in_reading_order(form_arrays(runs, codes), selection.order), 0
            for run in runs:
                shared = class_template(run.class_)
                for start in range(run.start, run.stop, _SLAB_ROWS):
                    size = min(_SLAB_ROWS, run.stop - start)
                    own: dict[str, Values] = {k: v[done : done + size] for k, v in arrays.items()}
                    yield Slab(size, shared, own | {"position": range(start, start + size)})
                    done += size


def slabs_of_rises(n: int, draws: Iterator[list[int]], names: Names) -> Iterator[Slab]:
    """Yield the forms that were drawn from whole degrees, each as its `random_rises`."""
    while rises := list(islice(draws, _draws_at_once(n))):
        yield Slab(len(rises), {"n": n}, _columns(Tableaux.from_rises(rises), set(names) - {"n"}))


def slabs_of_positions(class_: Class, draws: Iterator[int], names: Names) -> Iterator[Slab]:
    """Yield the forms that were drawn from one class, each as its position."""
    shared, wanted = class_template(class_), {name for name in names if name in (*CODES, "sign")}
    while positions := list(islice(draws, _draws_at_once(class_.n))):
        own = _columns(Tableaux.from_positions(class_, positions), wanted)
        yield Slab(len(positions), shared, own | {"position": Coded.listing(positions)})


def _draws_at_once(n: int) -> int:
    """Return the size of a slab of draws. Each takes memory and time as N^2 does, or more."""
    return min(_DRAWS_TIMES_N_SQUARED // n**2, _SLAB_ROWS)


def _columns(tableaux: Tableaux, names: set[str]) -> dict[str, Values]:
    makers: dict[str, Callable[[], Values]] = {
        "degree": lambda: tableaux.classes.sum(axis=1, dtype=int),
        "class": lambda: tableaux.classes,
        "position": lambda: _integers(tableaux.positions()),
        "form": tableaux.forms,
        "type": tableaux.types,
        "tableau": lambda: tableaux.words,
        "sign": tableaux.signs,
        "leading_row_block": lambda: _leading_row_blocks(tableaux.classes),
    }
    return {name: makers[name]() for name in names}


def _integers(numbers: Array) -> Values:
    """Return integers as a column, also where they pass 64 bits."""
    return Coded.listing(numbers.tolist()) if numbers.dtype == object else numbers


def _leading_row_blocks(classes: Array) -> Coded:
    """Return each class as text, with a bar between equal entries.

    >>> _leading_row_blocks(np.array([[1, 1, 0], [2, 1, 0]], np.uint8)).values
    ['|1|1 0|', '|2 1 0|']
    """
    n = classes.shape[1]
    words = np.array([[f"{row} " for row in range(n)], [f"{row}|" for row in range(n)]], object)
    bar_follows = np.ones(classes.shape, int)
    bar_follows[:, :-1] = classes[:, :-1] == classes[:, 1:]
    return Coded.listing(["|" + "".join(row) for row in words[bar_follows, classes].tolist()])


def in_reading_order(arrays: dict[str, Array], order: Entries | None) -> dict[str, Array]:
    """Return the columns of some forms in another reading order."""
    if order is None:
        return arrays
    changed = {name: arrays[name][:, order] for name in arrays.keys() & {"form", "type"}}
    if "sign" in arrays:
        changed["sign"] = arrays["sign"] * permutation_sign(order)
    return arrays | changed
