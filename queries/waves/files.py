"""Reading and writing a state file: a table with a row for each Slater determinant."""

import re
from cmath import isclose
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from fractions import Fraction
from functools import cache, lru_cache
from itertools import chain
from os import PathLike, fspath

from catalog.errors import InputError, for_caller, warn_of_reading
from catalog.shapes.blocks import MAX_BLOCK_N, occurrences
from catalog.shapes.norms import Orbitals, squared_norm
from catalog.shapes.spins import by_spin, spin_irrep, spin_of
from catalog.states.amplitudes import approximate, times_root
from catalog.states.orbitals import (
    SPIN,
    is_nothing,
    orbitals_text,
    read_one_spin,
    read_orbitals,
    read_spin_orbitals,
)
from catalog.states.waves import Wave, WaveSum, largest_part
from catalog.symmetry.irreps import Irrep
from catalog.text.words import quoted
from data_schema.runtime.paths import replacing, user_path
from queries.output.render import render
from queries.reading.complex_parts import (
    NUMBER_COLUMNS,
    QUANTITIES,
    Columns,
    number_columns,
    number_in,
)
from queries.reading.records import (
    Alternative,
    Cells,
    Headerless,
    NamedRows,
    UserRow,
    UserTable,
    errors_at,
)
from queries.reading.tables import read_table, source_name, with_progress
from queries.rows import Rows, batch_reader
from queries.rows.arrow import write_parquet
from queries.shapes.determinants import orbital_cells, orbital_fields
from queries.waves.results import number_cell, number_field

_SPINS = ("spin", "spins", "sz", "ms")
# What `shapes --expand` writes to tell one shape from the next.
_LABELS = ("degrees", "irreps", "index", "forms")
_OPTIONAL = (*NUMBER_COLUMNS, *_SPINS, *_LABELS)
_BY_SPIN = Alternative(("up", "down"), "With spin, name two columns `up` and `down` in its place.")
_HALVES = re.compile(r"[-+]?(?:\d{1,9}(?:/[12]|\.\d{0,30})?|\.5)", re.ASCII)
_PROPORTIONAL = 1e-5
_SUFFIXES = (".csv", ".json", ".jsonl", ".parquet")


def read_wave(source: str | PathLike[str], bosons: bool) -> Wave:
    """Return the wave in a state file, or on standard input for "-"."""
    headerless = Headerless(("orbitals", "amplitude"), _is_data)
    with closing(read_table(source, ["orbitals"], _OPTIONAL, headerless, _BY_SPIN)) as records:
        return _wave(records, source_name(source), bosons)


def wave_of_rows(rows: Iterable[Mapping[str, object]], bosons: bool, is_table: bool) -> Wave:
    """Return the wave of rows in memory, which are read as those of a file are.

    A dict may leave out the key of an empty list, but with `is_table` both columns must be there.
    """
    table = UserTable("the table", ["orbitals"], _OPTIONAL, None, _BY_SPIN, unit="Row")
    named = NamedRows(table)

    def record(at: int, row: Mapping[str, object]) -> UserRow:
        names = list(map(str, row))
        if is_table and at == 1 and table.missing_alternative(names):
            raise table.error(at, table.lacks_columns(names))
        wanted = named.wanted(at, names, list(row.values()))
        given = {name: value for name, value in wanted.items() if value is not None}
        with errors_at(table.place(at)):
            if "orbitals" in wanted:
                given["orbitals"] = orbitals_text(read_orbitals(wanted["orbitals"]))
            else:
                for column in _BY_SPIN.columns:
                    given[column] = orbitals_text(read_one_spin(wanted.get(column), column))
        return table.record(at, {name: str(value) for name, value in given.items()})

    with closing(with_progress(record(at, row) for at, row in enumerate(rows, 1))) as records:
        return _wave(records, table.name, bosons)


def _wave(records: Iterator[UserRow], name: str, bosons: bool) -> Wave:
    """Return the wave that is the sum of the rows. What is doubtful in them gets a warning."""
    if (first := next(records, None)) is None:
        raise InputError(f"There are no rows in {name}. Give one for each determinant.")
    spin = "orbitals" not in first.cells
    with errors_at(first.place):
        total = WaveSum(bosons, spin)
    others, columns_of = _OtherColumns(bosons, spin), cache(number_columns)
    for record in chain([first], records):
        try:  # in a loop, `errors_at` is too slow
            columns = columns_of(tuple(record.cells))
            quantity = next(iter(columns))
            number = number_in(record, columns[quantity])
            orbitals = _orbitals_in(record.cells, spin)
            others.check_one_spin(record.cells, len(orbitals))
            total.add(orbitals, number, quantity == "coefficient")
            others.check_label(record.cells, orbitals)
        except InputError as error:
            raise record.error(str(error)) from None
        others.compare_numbers(record, columns, orbitals)
        last = record
    others.check_scales()
    rows = last.place if first is last else f"{last.table.unit}s {first.at} to {last.at} of {name}"
    with errors_at(rows):
        wave = total.total()
    if len(others.labels) > 1:
        warn_of_reading(f"There are {len(others.labels):,} shapes in {name}. They are added up.")
    elif total.repeated:
        warn_of_reading(f"Some rows of {name} have the same determinant. They are added up.")
    if others.numbers_disagree:
        warn_of_reading(
            f"In {name}, `amplitude` and `coefficient` give different states, and `coefficient` "
            "is taken. Delete that column to use the amplitudes."
        )
    return wave._replace(given_normalized=others.is_normalized and not total.repeated)


def _orbitals_in(cells: Cells, spin: bool) -> Orbitals:
    """Return a row's orbitals. Rows that name their columns must be of the first one's kind."""
    if spin == ("orbitals" in cells):
        raise InputError(
            "Some rows have `orbitals`, and others `up` and `down`. Give all in the same way."
        )
    if spin:
        return read_spin_orbitals(cells.get("up", ""), cells.get("down", ""))
    return read_orbitals(cells["orbitals"])


class _OtherColumns:
    """Checks on the columns that do not enter the state: spins, labels and a second number."""

    def __init__(self, bosons: bool, spin: bool) -> None:
        self._bosons, self._spin = bosons, spin
        self.labels: set[str] = set()
        self.numbers_disagree = False
        self._spins: set[str] = set()
        self._amplitude_alone: UserRow | None = None
        self._pair: tuple[complex, complex] | None = None
        self._squares = 0.0
        self._all_have_both = True

    @property
    def is_normalized(self) -> bool:
        """Whether every row has an amplitude beside its coefficient, and those have norm 1.

        The two columns must also be proportional, so that they give the same state.
        """
        is_the_state = self._all_have_both and not self.numbers_disagree
        return is_the_state and abs(self._squares - 1) < _PROPORTIONAL

    def check_one_spin(self, cells: Cells, n: int) -> None:
        """Refuse `orbitals` whose spins differ. With one spin throughout, spin can be left out."""
        if self._spin or cells.keys().isdisjoint(_SPINS):
            return
        text = " ".join(str(cells[name]) for name in _SPINS if name in cells).lower()
        for word in re.findall(r"[↑↓αβ]|[-+]?[\w./]+|[-+]", text):
            self._spins.update(word if re.fullmatch("[udab]+", word) else [word])
        # Sz is that of one particle or of them all.
        aligned = {"1/2", "0.5", f"{n}/2", f"{n / 2}", f"{n / 2:g}"}
        totals = {str(cells[name]).lstrip("+-") for name in ("sz", "ms") if name in cells}
        if len(self._spins) > 1 or any(" " not in sz and sz not in aligned for sz in totals):
            raise InputError(SPIN)

    def check_label(self, cells: Cells, orbitals: Orbitals) -> None:
        """Note which shape a row belongs to, and refuse a label that these particles cannot have.

        Its `irreps` name its block, and some blocks have shapes only for fermions or for bosons,
        or only for some total spins.
        """
        n, of_spin = len(orbitals), None
        if self._spin and not cells.keys().isdisjoint((*_SPINS, "degrees")):
            stated = tuple((name, str(cells[name])) for name in _SPINS if name in cells)
            of_spin = _spin_irreps(stated, *map(len, by_spin(orbitals)))
        label = str([of_spin, *map(cells.get, _LABELS)]) if "degrees" in cells else None
        if label is None or label in self.labels:
            return
        self.labels.add(label)
        groups = re.findall(r"[(\[]([\d, ]+)[)\]]", str(cells.get("irreps")))
        block = tuple(tuple(map(int, re.findall(r"\d+", group))) for group in groups)
        if set(map(sum, block)) != {n} or n > MAX_BLOCK_N or not all(map(_is_partition, block)):
            return
        if of_spin and not any(occurrences((irrep, *block), False) for irrep in of_spin):
            spins = " or ".join(str(spin_of(irrep)) for irrep in of_spin)
            raise InputError(
                f"These `irreps` are no block of fermions with spin {spins}. "
                "Mend the label, or delete that column."
            )
        if not of_spin and not occurrences(block, self._bosons):
            option = for_caller(terminal="--bosons", python="bosons=True")
            cure = f"bosons. Leave {option} out." if self._bosons else f"fermions. Give {option}."
            raise InputError(f"These `irreps` are no block of {cure}")

    def compare_numbers(
        self, record: UserRow, columns: dict[str, Columns], orbitals: Orbitals
    ) -> None:
        """Note whether a row's amplitude and coefficient have the same ratio as the first row's."""
        if "coefficient" not in columns:
            self._amplitude_alone = self._amplitude_alone or record
        if (pair := _as_amplitudes(record, columns, orbitals)) is None:
            self._all_have_both = False
        elif largest := max(map(largest_part, pair)):
            self._squares += (pair[1] * pair[1].conjugate()).real
            pair = pair[0] / largest, pair[1] / largest  # so that no product overflows
            self._pair = self._pair or pair
            left, right = pair[0] * self._pair[1], pair[1] * self._pair[0]
            self.numbers_disagree |= abs(left - right) > _PROPORTIONAL * abs(left)

    def check_scales(self) -> None:
        """Refuse a row with only an amplitude, if the coefficients are on another scale.

        After --normalize the columns differ by a factor, so one cannot stand in for the other.
        """
        if self._amplitude_alone and self._pair and not isclose(*self._pair, rel_tol=_PROPORTIONAL):
            raise self._amplitude_alone.error(
                "This row has no `coefficient`, and in other rows `amplitude` is on another scale. "
                "Fill it in, or delete that column."
            )


@lru_cache(maxsize=64)
def _spin_irreps(stated: tuple[tuple[str, str], ...], up: int, down: int) -> tuple[Irrep, ...]:
    """Return the irreps of the total spins that a row may have, given its cells about spin.

    `spin` is S. `sz` and `ms` are S_z, or like `spins` that of each particle in turn.
    """
    irreps = {spin_of(irrep := spin_irrep(up + down, k)): irrep for k in range(min(up, down) + 1)}
    each, sz = [Fraction(1, 2)] * up + [Fraction(-1, 2)] * down, Fraction(up - down, 2)
    for name, text in stated:
        if is_nothing(text):
            continue
        values = _spin_values(text)
        fault = f"`{name}` is {quoted(text)}, but {up} up and {down} down"
        if name != "spin":
            if values not in ([sz], each):
                raise InputError(f"{fault} have S_z = {sz}. Mend it, or delete that column.")
        elif len(values) == 1 and values[0] in irreps:
            irreps = {values[0]: irreps[values[0]]}
        else:
            allowed = " or ".join(map(str, sorted(irreps)))
            raise InputError(f"{fault} have total spin {allowed}. Mend it, or delete that column.")
    return tuple(reversed(irreps.values()))


def _spin_values(text: str) -> list[Fraction]:
    """Return the numbers in a cell of spins, and none if it holds anything else.

    >>> [str(value) for text in ("-0,5", "[0.5, -1/2]", "ud") for value in _spin_values(text)]
    ['-1/2', '1/2', '-1/2']
    """
    text = re.sub(r"^([-+]?\d+),(?=\d+$)", r"\1.", text.replace("−", "-").replace("½", "1/2"))
    words = re.findall(r"[^\s,;()\[\]']+", text)
    return list(map(Fraction, words)) if all(map(_HALVES.fullmatch, words)) else []


def _as_amplitudes(
    record: UserRow, columns: dict[str, Columns], orbitals: Orbitals
) -> tuple[complex, complex] | None:
    """Return a row's amplitude as its coefficient gives it and as written; None without both."""
    if len(columns) == len(QUANTITIES):
        with suppress(InputError):  # a cell that is not taken need not be a number
            coefficient, amplitude = (number_in(record, columns[name]) for name in QUANTITIES)
            derived = times_root(coefficient, 1, squared_norm(orbitals))
            return approximate(derived), approximate(amplitude)
    return None


def _is_partition(parts: tuple[int, ...]) -> bool:
    """Return whether the parts are positive and never rise."""
    return min(parts) > 0 and list(parts) == sorted(parts, reverse=True)


def _is_data(cells: Cells) -> bool:
    """Return whether these cells are a determinant and its amplitude, and so no title.

    A tab in the orbitals, or a separator after them, shows a line of more columns that is split in
    the wrong place. Those could be `up` and `down`.
    """
    text = str(cells.get("orbitals", ""))
    if "\t" in text or text.endswith((",", ";")):
        return False
    try:
        read_orbitals(text)
    except InputError:
        return False
    return "amplitude" in cells


def state_rows(wave: Wave) -> Rows:
    """Return a wave as the rows of a state file."""
    rows = [
        orbital_cells(key, wave.spin) | {"amplitude": number_cell(x)}
        for key, x in wave.amplitudes.items()
    ]
    fields = *orbital_fields(wave.spin), number_field("amplitude", rows)
    return Rows(fields, lambda: iter(rows), len(rows))


def write_state(wave: Wave, path: str | PathLike[str]) -> None:
    """Write a state file, in the format that the name's ending gives."""
    target = user_path(fspath(path))
    if (suffix := target.suffix.lower()) not in _SUFFIXES:
        raise InputError(f"End the name {target.name!r} in one of {' '.join(_SUFFIXES)}.")
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}. Make it, or write elsewhere.")
    with replacing(target) as stream:
        if suffix == ".parquet":
            reader = batch_reader(state_rows(wave))
            write_parquet(reader.schema, reader, stream)
        else:
            stream.writelines(render(state_rows(wave), suffix[1:]))
