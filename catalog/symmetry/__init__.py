"""How S_N acts on the forms. An irreducible representation, or *irrep*, is a partition of N."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
