# The modules that are slow to load. Each is imported on first use.
from . import forms as forms
from . import records as records
