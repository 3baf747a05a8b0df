# The modules that are slow to load. Each is imported on first use.
from . import irreps as irreps
from . import multiplicities as multiplicities
