"""Computed rows of `forms` as slabs: those of a selection, or random draws from it."""

from collections.abc import Callable, Iterator
from itertools import islice
from random import Random

import numpy as np

from catalog.kernels.arrays import Array
from catalog.listing.form_arrays import CODES, form_arrays, grouped_runs
from catalog.listing.tableau_arrays import Tableaux
from catalog.permutations import permutation_sign
from catalog.text.entries import Entries
from queries.lookups.base import Names, class_template
from queries.lookups.draws import drawn_positions, drawn_rises
from queries.lookups.selection import Selection
from queries.rows.slabs import Coded, Slab, Values

# The rows that are enumerated at once, and those that are put out at once.
_GROUP_ROWS, _SLAB_ROWS = 1 << 17, 1 << 13
# A draw takes memory and time in proportion to N^2 or more.
_DRAWS_TIMES_N_SQUARED = 1 << 19


def listed_slabs(selection: Selection, names: Names) -> Iterator[Slab]:
    """The selected rows, in the selection's reading order."""
    codes = [name for name in CODES if name in names]
    for span in selection.spans:
        for runs in grouped_runs(*span.first(selection.n), span.size, _GROUP_ROWS):
            arrays, done = reread(form_arrays(runs, codes), selection.order), 0
            for run in runs:
                shared = class_template(run.class_)
                for start in range(run.start, run.stop, _SLAB_ROWS):
                    size = min(_SLAB_ROWS, run.stop - start)
                    own: dict[str, Values] = {k: v[done : done + size] for k, v in arrays.items()}
                    yield Slab(size, shared, own | {"position": range(start, start + size)})
                    done += size


def drawn_slabs(selection: Selection, random: Random, count: int, names: Names) -> Iterator[Slab]:
    """The first `count` draws."""
    n, class_ = selection.n, selection.spans[0].class_
    most = min(_DRAWS_TIMES_N_SQUARED // n**2, _SLAB_ROWS)
    sizes = (min(most, count - done) for done in range(0, count, most))
    if class_ is None:
        rises = drawn_rises(selection, random)
        for size in sizes:
            tableaux = Tableaux.from_rises(list(islice(rises, size)))
            yield Slab(size, {"n": n}, _columns(tableaux, set(names) - {"n"}))
    else:
        shared, positions = class_template(class_), drawn_positions(selection, random)
        wanted = {name for name in names if name in (*CODES, "sign")}
        for size in sizes:
            drawn = list(islice(positions, size))
            own = _columns(Tableaux.from_positions(class_, drawn), wanted)
            yield Slab(size, shared, own | {"position": Coded.listing(drawn)})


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
    return Coded.listing(numbers.tolist()) if numbers.dtype == object else numbers


def _leading_row_blocks(classes: Array) -> Coded:
    """Each class with a bar between equal entries.

    >>> _leading_row_blocks(np.array([[1, 1, 0], [2, 1, 0]], np.uint8)).values
    ['|1|1 0|', '|2 1 0|']
    """
    n = classes.shape[1]
    words = np.array([[f"{row} " for row in range(n)], [f"{row}|" for row in range(n)]], object)
    bar_follows = np.ones(classes.shape, int)
    bar_follows[:, :-1] = classes[:, :-1] == classes[:, 1:]
    return Coded.listing(["|" + "".join(row) for row in words[bar_follows, classes].tolist()])


def reread(arrays: dict[str, Array], order: Entries | None) -> dict[str, Array]:
    """The columns of some forms in another reading order."""
    if order is None:
        return arrays
    changed = {name: arrays[name][:, order] for name in arrays.keys() & {"form", "type"}}
    if "sign" in arrays:
        changed["sign"] = arrays["sign"] * permutation_sign(order)
    return arrays | changed
