# The modules that are slow to load. Each is imported on first use.
from . import documents as documents
