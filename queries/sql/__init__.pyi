# The modules that are slow to load. Each is imported on first use.
from . import session as session
from . import statements as statements
