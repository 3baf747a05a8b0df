# The modules that are slow to load. Each is imported on first use.
from . import conjectures as conjectures
from . import determinants as determinants
from . import orthogonal as orthogonal
