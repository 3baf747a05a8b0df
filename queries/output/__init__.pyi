# The modules that are slow to load. Each is imported on first use.
from . import formulas as formulas
from . import latex as latex
from . import programs as programs
from . import workbook as workbook
