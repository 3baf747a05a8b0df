"""The names by which pickles of release 1.2.0 know the classes of `catalog.states.realspace`."""

import sys

from catalog.states.realspace.functions import DeterminantSum as Determinants
from catalog.states.realspace.functions import Minors
from catalog.states.realspace.functions import WaveFunction as Function
from catalog.states.realspace.orbits import Particles

__all__ = ["Determinants", "Function", "Minors", "Particles"]

for _module in ("determinants", "functions", "orbits"):
    sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
