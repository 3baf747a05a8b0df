# The modules that are slow to load. Each is imported on first use.
from . import numbers as numbers
from . import polynomials as polynomials
