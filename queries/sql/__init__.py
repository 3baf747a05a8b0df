"""SQL: connections, the guard that keeps a query from writing, and users' queries."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
