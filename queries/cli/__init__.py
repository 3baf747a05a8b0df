"""The `cvforms` command. A command parses, makes one call and renders.

Each command imports what it calls only when it runs: the libraries take longer to load than most
commands take to answer.
"""

import gc
import sys
from collections.abc import Sequence

from data_schema.runtime import load_less


def main() -> None:
    """The entry point."""
    load_less()
    sys.set_int_max_str_digits(0)  # exact values can be long
    status = run(sys.argv[1:])
    gc.freeze()  # the last search for garbage would take a tenth of a lookup's time
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    from queries.cli.running import exit_status  # it loads sooner after `load_less`

    return exit_status(arguments)
