# The modules that are slow to load. Each is imported on first use.
from . import determinants as determinants
from . import orthogonal as orthogonal
from . import rim as rim
