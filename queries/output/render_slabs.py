"""Render a slab of rows in one go, to the same bytes as row by row.

The lines of a slab differ only in some places. So a line is a list of pieces: text that all rows
share, and arrays with something for each row. The shared text is repeated to a matrix of bytes,
and the arrays are written into its columns. A zero byte marks a place that a row does not need,
and is dropped at the end. For the positions 9 and 10 of the forms [1 2 1] and [2 1 1]:

    (0, "1")  ("9", "0")  ",["  ("1", "2")  " "  ("2", "1")  " 1]"
"""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from queries.output.formats import Aligned, Format, encoded
from queries.rows.slabs import Coded, Slab, Values

# An array has a byte for each row, or a string that is filled up with zero bytes.
Piece = bytes | NDArray[Any]

_HOLE = "\x01"
_ZERO, _SPACE, _MINUS = np.frombuffer(b"0 -", np.uint8)
_SLABS_AHEAD = 4
_DIGITS_IN_64_BITS = 18
# Dropping a zero byte by itself takes as long as looking at this many bytes one by one.
_BYTES_PER_DROP = 20


def render_slabs(slabs: Iterable[Slab], spelling: Format) -> Iterator[bytearray]:
    """Yield the lines of the slabs. A second thread renders while this one reads and writes."""
    waiting: deque[Future[bytearray]] = deque()
    with ThreadPoolExecutor(1) as thread:
        for slab in slabs:
            waiting.append(thread.submit(_render, slab, spelling))
            if len(waiting) > _SLABS_AHEAD:
                yield waiting.popleft().result()
        for rendered in waiting:
            yield rendered.result()


def _render(slab: Slab, spelling: Format) -> bytearray:
    """Return the lines of one slab.

    The format spells the first row with a hole for each column that varies. The text between the
    holes is what all rows share.
    """
    cells, holes = spelling.cells(slab.row(0)), []
    for at, field in enumerate(spelling.fields):
        if (values := slab.arrays.get(field.name)) is not None:
            holes.append(_cell(values, spelling, at))
            # A hole as wide as its column gets no padding from the format.
            cells[at] = _HOLE.ljust(
                spelling.widths[at] if isinstance(spelling, Aligned) else 0, "\0"
            )
    start, *texts = encoded(spelling.line(cells).replace("\0", "")).split(_HOLE.encode())
    pieces: list[Piece] = [start]
    for hole, text in zip(holes, texts, strict=True):
        pieces += [*hole, text]
    return _lines(pieces, slab.size)


def _lines(pieces: list[Piece], size: int) -> bytearray:
    """Return the `size` lines that these pieces make, with the zero bytes dropped."""
    line, places = bytearray(), []
    for piece in pieces:
        if isinstance(piece, bytes):
            line += piece
        else:
            places.append((len(line), piece))
            line += bytes(piece.itemsize)
    content = line * size
    for start, piece in places:
        column = np.ndarray(size, piece.dtype, content, start, (len(line),))
        column[:] = piece
    unused = sum(piece.nbytes - np.count_nonzero(piece.view(np.uint8)) for _, piece in places)
    if unused * _BYTES_PER_DROP > len(content):
        return content.translate(None, b"\0")
    return content.replace(b"\0", b"") if unused else content


def _cell(values: Values, spelling: Format, at: int) -> list[Piece]:
    """Return the pieces that spell column number `at` in every row, padded for a table."""
    spell = spelling.cell(spelling.fields[at])
    width, flush_right = 0, False
    if isinstance(spelling, Aligned):
        flush_right = spelling.flush_right[at]
        if flush_right or at < len(spelling.fields) - 1:  # no line ends in spaces
            width = spelling.widths[at]

    if isinstance(values, range) and _varying_digits(values[0], values[-1]) > _DIGITS_IN_64_BITS:
        values = Coded.listing(values)
    if isinstance(values, Coded):
        pad = str.rjust if flush_right else str.ljust
        texts = (spelling.null if value is None else spell(value) for value in values.values)
        return [np.array([encoded(pad(text, width)) for text in texts]).take(values.which)]

    if isinstance(values, range) or values.ndim == 1:
        before, after = spell(0).encode().split(b"0")
        digits = _consecutive_integers(values) if isinstance(values, range) else _integers(values)
        pieces = [before, *digits, after]
    else:
        pieces = _entries(values, spell(np.zeros(values.shape[1:], int).tolist()))
    padding = _padding(pieces, width) if width else []
    return padding + pieces if flush_right else pieces + padding


def _padding(pieces: list[Piece], width: int) -> list[Piece]:
    """Return the spaces that make a cell as wide as its column."""
    missing = width - sum(len(piece) for piece in pieces if isinstance(piece, bytes))
    arrays = [piece != 0 for piece in pieces if not isinstance(piece, bytes)]
    used = sum(arrays, np.zeros(1, np.int16))
    least, most = int(used.min()), int(used.max())
    for_some = [(used <= count) * _SPACE for count in range(least, min(most, missing))]
    return [b" " * (missing - most), *for_some]


def _entries(lists: NDArray[Any], example: str) -> list[Piece]:
    """Return the pieces of a list, or a list of lists, in each row. `example` is one of zeros."""
    opening, *separators = example.encode().split(b"0")
    columns = np.ascontiguousarray(lists.reshape(len(lists), -1).T)
    ranges = zip(columns.min(axis=1).tolist(), columns.max(axis=1).tolist(), strict=True)
    pieces: list[Piece] = [opening]
    for column, (least, most), separator in zip(columns, ranges, separators, strict=True):
        if least == most:
            pieces += (b"%d" % least, separator)
        else:
            pieces += (*_digits(column, least, most), separator)
    return pieces


def _integers(numbers: NDArray[Any]) -> list[Piece]:
    """Return the pieces that spell an integer in each row, with its sign."""
    least, most = int(numbers.min()), int(numbers.max())
    if least >= 0:
        return _digits(numbers, least, most)
    # Read without a sign, even the absolute value of the least number of a type is right.
    return [(numbers < 0) * _MINUS, *_integers(np.abs(numbers).view(f"u{numbers.itemsize}"))]


def _consecutive_integers(numbers: range) -> list[Piece]:
    """Return the pieces that spell consecutive integers of any size, one in each row."""
    least, most = numbers[0], numbers[-1]
    start = least % 10 ** _varying_digits(least, most)
    return _digits(np.arange(start, start + len(numbers)), least, most)


def _varying_digits(least: int, most: int) -> int:
    """Return how many of the last digits differ among the numbers from `least` to `most`.

    >>> _varying_digits(1234, 1240), _varying_digits(99, 100), _varying_digits(7, 7)
    (2, 3, 0)
    """
    count = 0
    while least != most:
        least, most, count = least // 10, most // 10, count + 1
    return count


def _digits(numbers: NDArray[Any], least: int, most: int) -> list[Piece]:
    """Return the pieces that spell a number in each row: shared digits, then an array a digit.

    The numbers lie from `least` to `most`, and are not negative. `numbers` need only hold their
    last digits, those that vary.
    """
    count = _varying_digits(least, most)
    if count == 0:
        return [b"%d" % least]
    if numbers.itemsize > 4 and most < 1 << 32:
        numbers = numbers.astype(np.uint32)  # it is quicker to divide
    pieces: list[Piece] = []
    for place in range(count):
        higher = numbers // 10
        digit = (numbers - higher * 10).astype(np.uint8, copy=False) + _ZERO
        if place > 0 and least < 10**place:  # a leading 0 is left out
            digit *= numbers > 0
        pieces.append(digit)
        numbers = higher
    if shared := least // 10**count:
        pieces.append(b"%d" % shared)
    return pieces[::-1]
