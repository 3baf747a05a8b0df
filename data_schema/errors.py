"""The error for a catalog that cannot give the answer."""


class CatalogError(Exception):
    """A catalog is missing, damaged, busy or too small. The message names the cure."""
