# The modules that are slow to load. Each is imported on first use.
from . import monomial_arrays as monomial_arrays
