# The modules that are slow to load. Each is imported on first use.
from . import filters as filters
from . import given as given
from . import orthogonal as orthogonal
