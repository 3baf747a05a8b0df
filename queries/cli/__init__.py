"""The `cvforms` command. A command parses, makes one call and renders.

Only the module of the command that runs is loaded, and no command's module imports a heavy library
at its top: those take longer to load than most commands take to answer.
"""

import gc
import sys
from collections.abc import Sequence

from data_schema.runtime import load_less


def main() -> None:
    """Run the command line of this process, and exit with its status."""
    load_less()
    sys.set_int_max_str_digits(0)  # exact values can be long
    status = run(sys.argv[1:])
    gc.freeze()  # the last search for garbage would take a tenth of a lookup's time
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    from queries.cli.program import exit_status  # it loads sooner after `load_less`

    return exit_status(arguments)
