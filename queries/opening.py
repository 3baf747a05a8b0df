"""An open catalog: the lookups, and SQL over its views."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from catalog.errors import InputError
from data_schema.runtime.units import size_text
from data_schema.stores.locations import Location
from queries.files import FETCH_LIMIT, open_files
from queries.lookups.stored import Stored

if TYPE_CHECKING:
    import pyarrow as pa
    import sqlalchemy as sa

    from queries.sql.parameters import Parameters


class Catalog(Stored):
    """A catalog as it was published when it was opened. Get one from `open_catalog`.

    Each lookup and query checks the hash of every file that it reads.

    >>> from cvforms import build, open_catalog
    >>> open_catalog(build(4, "my-catalog").location).forms(4).count()
    24
    """

    @property
    def max_n(self) -> int:
        """The bound: the catalog is whole for N = 1..max_n.

        >>> from cvforms import build, open_catalog
        >>> open_catalog(build(3, "my-catalog").location).max_n
        3
        """
        return self._manifest.max_n

    def info(self) -> dict[str, Any]:
        """Return the bound, the rows of `forms`, the size, the format and the fingerprint.

        >>> from cvforms import build, open_catalog
        >>> open_catalog(build(3, "my-catalog").location).info()["rows"]
        9
        """
        return self._manifest.summary(self._location)

    def sql(
        self, query: str, parameters: Parameters = None, *, unchecked: bool = False
    ) -> pa.Table:
        """Run read-only SQL over the views, and return its answer as an Arrow table.

        Every file that the query reads is hashed first. The views hold only what is built, so a
        query that seems to ask for a higher N gets a warning.

        Args:
            query: A query in DuckDB's SQL, or a script with one answer. The macros, views, tables
                and variables that a script makes last for this call.
            parameters: A list of values for its ? placeholders, or a dict for its $name ones.
                A `Form`, `Class` or `Tableau` stands for its stored code.
            unchecked: Whether to skip the hashing, with a warning.

        Raises:
            InputError: The query is wrong, or could write.
            CatalogError: A file is missing or damaged.

        >>> from cvforms import build, open_catalog
        >>> data = open_catalog(build(3, "my-catalog").location)
        >>> data.sql("SELECT form FROM forms WHERE n = 3 AND degree = ?", [3]).to_pylist()
        [{'form': '222'}]
        """
        from queries.sql.session import script_table

        return script_table(self._files, query, parameters, unchecked=unchecked)

    @cached_property
    def engine(self) -> sa.Engine:
        """A read-only SQLAlchemy engine over the views, for `pandas.read_sql` and the like.

        Like `sql`, it hashes the files that each query reads. It needs Python 3.14 or earlier.

        >>> import sqlalchemy
        >>> from cvforms import build, open_catalog
        >>> with open_catalog(build(3, "my-catalog").location).engine.connect() as link:
        ...     link.scalar(sqlalchemy.text("SELECT count(*) FROM forms"))
        9
        """
        from queries.sql.engine import read_only_engine

        return read_only_engine(self._files)

    def __getstate__(self) -> dict[str, Any]:
        """Return all but the engine, which holds connections. A copy makes its own."""
        return {name: value for name, value in vars(self).items() if name != "engine"}

    def __repr__(self) -> str:
        return f"<Catalog for N = 1..{self.max_n} at {self._location}>"


def open_catalog(path: Location = None, *, fetch_limit: int | None = FETCH_LIMIT) -> Catalog:
    """Open a catalog for lookups and SQL. From a URL, files are fetched as they are needed.

    Args:
        path: A folder or a URL. By default $CVFORMS_CATALOG, then ./cvforms-data.
        fetch_limit: SQL that would fetch more bytes than this is refused. None lifts the limit.

    Raises:
        CatalogError: There is no catalog there, or a newer release has built it.

    >>> from cvforms import build, open_catalog
    >>> report = build(4, "my-catalog")
    >>> len(open_catalog("my-catalog").classes(4))
    8
    """
    return Catalog(open_files(path, partial(_refuse_over, fetch_limit)))


def _refuse_over(fetch_limit: int | None, size: int) -> None:
    if fetch_limit is not None and size > fetch_limit:
        raise InputError(
            f"This would fetch {size_text(size)}, over the limit of {size_text(fetch_limit)}. "
            "Narrow the query by n and degree, or open the catalog with a higher fetch_limit."
        )
