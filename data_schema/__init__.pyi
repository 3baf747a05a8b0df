# What is slow to load. Each is imported on first use.
from . import arrow as arrow
from . import layout as layout
from . import tables as tables
from .stores.locations import empty_folder as empty_folder
from .stores.locations import open_source as open_source
