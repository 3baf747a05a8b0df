"""The files that let a catalog explain itself. They depend on the manifest alone."""

from importlib.resources import files
from string import Template

from data_schema import dictionary
from data_schema.manifest import FORMAT_VERSION, PAPER, Manifest
from data_schema.units import size_text
from data_schema.views import views_sql


def documents(manifest: Manifest) -> dict[str, bytes]:
    """The content of each document, by its path."""
    readme = Template(_template("README.md")).substitute(
        max_n=manifest.max_n,
        forms=f"{manifest.rows('forms'):,}",
        size=size_text(manifest.size),
        version=FORMAT_VERSION,
        fingerprint=manifest.fingerprint,
        paper=PAPER,
        example_n=min(manifest.max_n, 4),
        dictionary=dictionary.markdown("###"),
    )
    texts = {"README.md": readme, "views.sql": views_sql(manifest)}
    return {path: text.encode() for path, text in texts.items()}


def _template(name: str) -> str:
    return files("builder").joinpath("templates", name).read_text(encoding="utf-8")
