# The modules that are slow to load. Each is imported on first use.
from . import decompositions as decompositions
from . import expansions as expansions
from . import irrep_bases as irrep_bases
from . import many_forms as many_forms
