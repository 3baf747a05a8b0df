"""Build a catalog: plan, enumerate, write, publish."""

from builder.building import build, estimate
from data_schema.errors import CatalogError

__all__ = ["CatalogError", "build", "estimate"]
