"""The prompt of `sql`, in a pseudo-terminal of 80 columns, judged by what is on the screen."""

import os
import time
from contextlib import suppress
from pathlib import Path

import pexpect
import pyte
import pytest

from tests.helpers import COMMAND, flip_bit


class Terminal:
    def __init__(self, catalog, home):
        self.screen = pyte.Screen(80, 60)
        self._stream = pyte.ByteStream(self.screen)
        settings = {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1", "XDG_STATE_HOME": str(home)}
        environment = {k: v for k, v in os.environ.items() if k != "COLUMNS"} | settings
        program, *arguments = [*COMMAND, "sql", "--catalog", str(catalog)]
        self.child = pexpect.spawn(program, arguments, env=environment, dimensions=(60, 80))
        self.child.delaybeforesend = None

    def lines(self):
        with suppress(pexpect.TIMEOUT):
            self._stream.feed(self.child.read_nonblocking(1 << 16, 0.01))
        return [line.rstrip() for line in self.screen.display if line.strip()]

    def shows(self, text, last="cvforms>"):
        """Wait until the screen has a text, and its last line ends in `last`. Return it all."""
        deadline = time.monotonic() + 60
        while not (text in "\n".join(lines := self.lines()) and lines[-1].endswith(last)):
            assert time.monotonic() < deadline, "\n".join(lines)
        return "\n".join(lines)

    def type(self, keys, text, last="cvforms>"):
        self.child.send(keys)
        return self.shows(text, last)

    def leave(self, keys):
        self.child.send(keys)
        self.child.expect(pexpect.EOF)
        return self.child.wait()


@pytest.fixture
def terminal(tmp_path):
    opened = []

    def start(catalog):
        opened.append(Terminal(catalog, tmp_path / "state"))
        opened[-1].shows("has forms to N = 5")
        return opened[-1]

    yield start
    for each in opened:
        each.child.close(force=True)


def test_two_runs_of_the_prompt(terminal, small, serve):
    user = terminal(small)
    user.type("CREATE VIEW six AS\r", "\n    ...>", "...>")
    user.type("FROM tabl\t", "...> FROM", "FROM tableaux")
    user.type(" WHERE n = 4 AND degree = 3;\r", "degree = 3;")
    user.type("SELECT count(*) * 7 AS answer FROM six;\r", "    42\n1 row")
    user.type("SELECT klass FROM six;\r", "LINE 1: SELECT klass FROM six;\n               ^")
    user.type("FROM forms WHERE form = '[2 2 3 3]';\r", "so write\n'2233'.")
    screen = user.type(".schema forms\r", "9 rows")
    assert "The number of variables, which is the number of\n" + " " * 28 + "boxes." in screen

    user.type(
        "SELECT sum(hash(range)) FROM range(1e13::BIGINT);\r", "Running: ", "Ctrl-C stops it."
    )
    user.type("\x03", "Stopped.")
    user.type("SELECT never\x03", "SELECT never\ncvforms>")
    user.type(".once out.csv\rSELECT count(*) AS c FROM six;\r", "Wrote out.csv.")
    assert Path("out.csv").read_text() == "c\n6\n"
    user.type(".once out.csv\rSELECT 1;\r", "Replaced out.csv.")
    user.type(".once out.tex\rSELECT 1;\r", "Wrote out.tex.")
    assert Path("out.tex").read_text().startswith("\\begin{tabular}")
    user.type(".once none/out.csv\r", "There is no folder")
    user.type("\\d forms\r", "Commands begin with a dot")
    user.type("FROM ribons;\r", '\n"ribbons"?')
    pasted = "SELECT 1 AS a;\r.mode csv\rSELECT 2 AS b;\r.mode table"
    user.type(f"\x1b[200~{pasted}\x1b[201~\r", "1 row\nb\n2")
    flip_bit(small / "forms/n=4/degree=3/part-00000.parquet")
    user.type("FROM six, degrees;\r", "damaged:")  # the line may wrap after any word
    assert user.leave("\x04") == 0

    # Another run, on a catalog at a URL, finds a statement of the first in its history.
    user = terminal(serve(small).url)
    user.type("CREATE VIEW six AS FROM forms WHERE n = 3;\r", "n = 3;")
    user.type("\x12AS answer", "AS answer FROM six", "backward: AS answer")
    user.type("\r\r", "    42\n1 row")
    assert user.leave(".quit\r") == 0
