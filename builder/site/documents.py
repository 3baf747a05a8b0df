"""The files that let a catalog explain itself. They depend on the manifest alone."""

from collections import Counter
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

from catalog.drawing.charts import HEIGHT_COLOURS
from catalog.expansion import MAX_MONOMIALS
from catalog.shapes.counting import shape_counts
from catalog.straightening import ALWAYS_STRAIGHTENED_N
from data_schema import dictionary
from data_schema.layout import ATLAS, MAX_N, Part
from data_schema.manifest import PAPER, Manifest, Record
from data_schema.runtime.units import size_text
from data_schema.tables import FORMS, SHAPES, TABLES, Table
from data_schema.views import views_sql

if TYPE_CHECKING:
    import jinja2

# The atlas's scripts, by folder, in the order in which they are joined. They share one scope.
SCRIPTS = {
    "mathematics": ("lists", "classes", "ribbons", "forms", "ranking", "irreps", "polynomials"),
    "reading": ("spelling", "pasting", "entries", "diagrams", "tableaux", "readings"),
    "views": (
        *("catalog", "elements", "saving", "pictures", "chart"),
        *("degree_view", "class_view", "form_view", "notices"),
    ),
    "routing": ("addresses", "routes", "navigation"),
}


def documents(manifest: Manifest) -> dict[str, bytes]:
    """Return the content of each document, by its path."""
    tables = [name for name in TABLES if name in manifest.tables]
    facts = {
        "max_n": manifest.max_n,
        "forms": f"{manifest.row_count(FORMS):,}",
        "size": size_text(manifest.size),
        "version": manifest.version,
        "slim": manifest.slim,
        "fingerprint": manifest.fingerprint,
        "paper": PAPER,
        "dictionary": dictionary,
        "tables": tables,
        "globs": {name: _glob(TABLES[name]) for name in tables},
        "coverage": _coverage(manifest, tables),
        "shapes": _shape_counts(manifest),
        "script": _script(),
        "for_script": {
            "maxN": manifest.max_n,
            "tables": tables,
            "fingerprint": manifest.fingerprint,
            "colours": HEIGHT_COLOURS,
            "greatestN": MAX_N,
            "maxMonomials": MAX_MONOMIALS,
            "maxStraightenedN": ALWAYS_STRAIGHTENED_N,
        },
    }
    texts = {
        "README.md": _templates().get_template("README.md").render(facts),
        "views.sql": views_sql(manifest),
        ATLAS: _templates().get_template("atlas.html").render(facts),
    }
    return {path: text.encode() for path, text in texts.items()}


def with_new_documents(
    manifest: Manifest, max_n: int, data_files: dict[Part, Record]
) -> tuple[Manifest, dict[str, bytes]]:
    """Return a manifest of this kind for these files, and the documents that it records."""
    manifest = manifest.holding(max_n, data_files)
    texts = documents(manifest)
    return replace(manifest, documents=tuple(Record.of(*item) for item in texts.items())), texts


def outdated_documents(manifest: Manifest) -> tuple[str, ...]:
    """Return the paths of the documents that are recorded otherwise than they would be written."""
    records = (Record.of(*item) for item in documents(manifest).items())
    return tuple(record.path for record in records if record not in manifest.documents)


def _glob(table: Table) -> str:
    """Return the pattern that matches the data files of this table, and no other file."""
    return "/".join([table.name, *(f"{key.name}=*" for key in table.keys), "part-*.parquet"])


@cache
def _script() -> str:
    """Return the scripts as one text. They are not templates, so their braces mean nothing."""
    scripts = files(__package__) / "scripts"
    return "\n".join(
        f"// ---- {folder}/{name}.js\n" + (scripts / folder / f"{name}.js").read_text("utf-8")
        for folder, names in SCRIPTS.items()
        for name in names
    )


@cache
def _templates() -> "jinja2.Environment":
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
        trim_blocks=True,
    )


def _shape_counts(manifest: Manifest) -> dict[int, dict[int, tuple[int, ...]]]:
    """Return the counts by degree of the shapes that are stored, by d and then by N."""
    counts: dict[int, dict[int, tuple[int, ...]]] = {}
    stored = {part.partition.keys for part in manifest.files if part.partition.table == SHAPES.name}
    for n, dim in sorted(stored):
        counts.setdefault(dim, {})[n] = shape_counts(n, dim)
    return counts


def _coverage(manifest: Manifest, tables: list[str]) -> list[tuple[int, list[int], str]]:
    """Return each N with the rows of each table, and their size."""
    rows: Counter[tuple[int, str]] = Counter()
    sizes: Counter[int] = Counter()
    for part, record in manifest.files.items():
        rows[part.partition.n, part.partition.table] += part.rows
        sizes[part.partition.n] += record.size
    return [
        (n, [rows[n, table] for table in tables], size_text(size))
        for n, size in sorted(sizes.items())
    ]
