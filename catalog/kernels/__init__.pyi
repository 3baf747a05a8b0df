# The modules that are slow to load. Each is imported on first use.
from . import arrays as arrays
from . import determinants as determinants
from . import laplace as laplace
from . import overlaps as overlaps
