# The public names. Each is imported on first use.
import data_schema.errors

from .computed import Computed as Computed
from .describing import describe as describe
from .describing import formula as formula
from .fermions import orthogonal_shapes as orthogonal_shapes
from .fermions import rim_character as rim_character
from .fermions import rim_shapes as rim_shapes
from .opening import Catalog as Catalog
from .opening import open_catalog as open_catalog
from .plotting import plot as plot
from .realspace import RealSpaceState as RealSpaceState
from .rows import Rows as Rows
from .states import State as State
from .states import decompose_state as decompose_state
from .states import weights as weights
from .waves.results import BlockWeight as BlockWeight
from .waves.results import ShapeTerm as ShapeTerm
from .waves.weights import Weights as Weights

CatalogError = data_schema.errors.CatalogError
