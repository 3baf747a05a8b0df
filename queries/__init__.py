"""Open a catalog, look things up in it and run SQL over it; and analyse wave functions."""

import lazy_loader

from data_schema.errors import CatalogError

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ += ["CatalogError"]
__dir__ = __all__.copy
