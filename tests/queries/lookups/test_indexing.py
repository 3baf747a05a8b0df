"""An index or a slice of rows gives what it would of their list."""

from itertools import product

import numpy as np
import pandas
import pytest

import queries
from catalog import InputError, expand_slater
from queries.rows.fields import Field

LOOKUPS = {
    "degrees": lambda data: data.degrees(5, offset=1, limit=9),
    "classes": lambda data: data.classes(5, offset=2, columns="height,class"),
    "forms": lambda data: data.forms(4, reading="1234", offset=3, limit=17, columns="form"),
    "irreps": lambda data: data.irreps(5, offset=1),
    "fake degrees": lambda data: data.irreps_by_degree(5, offset=1),
    "shapes": lambda data: data.shapes(3, offset=4),
    "expanded": lambda data: data.shapes(3, limit=8, expand=True),
    "orthogonal": lambda _: queries.orthogonal_shapes(3, offset=2),
    "orthogonal, expanded": lambda _: queries.orthogonal_shapes(3, limit=8, expand=True),
    "rim": lambda _: queries.rim_shapes(3, offset=1),
    "random": lambda _: queries.Computed().random(5, seed=1, limit=9, offset=2),
}


@pytest.fixture(params=["stored", "computed"])
def data(request, built5):
    return queries.open_catalog(built5) if request.param == "stored" else queries.Computed()


@pytest.mark.parametrize("name", LOOKUPS)
def test_as_of_a_list(data, name):
    rows = LOOKUPS[name](data)
    listed = list(rows)
    for index in (0, np.int64(3), -1, -len(listed)):
        assert rows[index] == listed[index]
    for index in (len(listed), -len(listed) - 1, 10**30):
        with pytest.raises(IndexError):
            rows[index]
    for start, stop in product((None, 2, -3, -99), (None, 5, -1, 99)):
        part = rows[start:stop]
        assert (list(iter(part)), len(part)) == (listed[start:stop], len(listed[start:stop]))
    assert list(rows[1:7][2:][:-1]) == listed[3:6]
    assert list(reversed(rows)) == listed[::-1]


@pytest.mark.parametrize("filters", [{}, {"height": 3}, {"degree": "4,9-11"}])
def test_each_class_is_found_by_counting(filters):
    rows = queries.Computed().classes(8, columns="class", **filters)
    assert [rows[index] for index in range(len(rows))] == list(rows)


def test_a_jump_passes_more_rows_than_could_be_read():
    data = queries.Computed()
    assert [data.forms(20)[10**12]] == list(data.forms(20, offset=10**12, limit=1))
    assert data.forms(30, columns="form")[-1] == {"form": (29,) * 30}
    classes = data.classes(50, degree=600, columns="class")
    assert list(classes[10**11 :][:2])[1] == classes[10**11 + 1]
    assert queries.orthogonal_shapes(10)[-1]["degrees"] == (45, 45, 45)


def test_what_is_no_index():
    rows = queries.Computed().forms(3)
    with pytest.raises(TypeError, match="For a column"):
        rows["form"]
    with pytest.raises(InputError, match="step"):
        rows[::2]


@pytest.mark.parametrize(
    "take", [lambda rows: pandas.DataFrame(rows).to_dict("records"), np.array, reversed]
)
def test_libraries_do_not_index_row_after_row(take):
    listed, passes = [{"k": k} for k in range(50)], []

    def read():
        passes.append(1)
        return iter(listed)

    taken = take(queries.Rows((Field("k", "integer"),), read, len(listed)))
    assert sorted(taken, key=lambda row: row["k"]) == listed
    assert len(passes) <= 2


def test_shapes_expand_in_python(data):
    shape = data.shapes(3)[5]
    rows = data.shapes(3, offset=5, limit=1, expand=True, normalize=True)
    terms = expand_slater(shape["forms"], normalize=True)
    assert [(row["orbitals"], row["amplitude"]) for row in rows] == [
        (term.orbitals, str(term.amplitude)) for term in terms
    ]
    assert len(list(data.shapes(3)[5:7].script().value)) == 2
    assert rows[:1].script is None
    with pytest.raises(InputError, match="expand=True"):
        data.shapes(3, normalize=True)
