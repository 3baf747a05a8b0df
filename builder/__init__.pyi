# The public names. Each is imported on first use.
import data_schema.errors

from .building import build as build
from .building import estimate as estimate
from .packing import Packed as Packed
from .packing import pack as pack
from .plan import Estimate as Estimate
from .publishing import Report as Report
from .pulling import pull as pull
from .verifying import Problem as Problem
from .verifying import Verification as Verification
from .verifying import verify as verify

CatalogError = data_schema.errors.CatalogError
