"""Make and keep a catalog: plan, enumerate, write, publish; verify; pack and pull."""

import lazy_loader

from data_schema.errors import CatalogError

__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ += ["CatalogError"]
__dir__ = __all__.copy
