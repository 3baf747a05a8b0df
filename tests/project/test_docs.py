"""The manual's examples run, against the output that it shows."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest

from docs import contents, limits
from docs.generate import generated, helps
from tests.helpers import ROOT
from tests.pages import PAGES, blocks, failures, session

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture
def terminal(cli, built9, serve, monkeypatch):
    """Type a line after `make catalog`. A server on loopback stands in for example.org."""
    shutil.copytree(built9, "cvforms-data")
    shutil.copytree(ROOT / "docs", "docs")
    url = serve(built9).url

    def type_line(line):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        program, _, rest = line.replace("https://example.org/cvforms-data", url).partition(" ")
        assert program == "cvforms"
        outcome = cli(rest)
        assert outcome.status == 0 or outcome.err.startswith("Error: ")
        progress = re.compile(r"\w+ing[^:]*: \d")
        notes = [note for note in outcome.err.splitlines(True) if not progress.match(note)]
        return outcome.out + "".join(notes)

    return type_line


def examples(page):
    """Each command line with its output."""
    found = blocks(page)
    for at, (language, text) in enumerate(found):
        if language == "console":
            for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                line, shown = re.split(r"\n(?!> )", example, maxsplit=1)
                yield line.replace("\n> ", "\n"), shown
        elif language == "sql":
            assert found[at + 1][0] == "text"
            yield f"cvforms sql {shlex.quote(text)}", found[at + 1][1]


@each_page
def test_every_example_gives_what_is_shown(page, terminal, shapes_chosen_once):
    for line, shown in examples(page):
        printed = terminal(line)
        pattern = ".*".join(map(re.escape, f"\n{shown}".split("...")))
        pattern = pattern.replace(re.escape("\n") + ".*" + re.escape("\n"), "\n(?:.*\n)+")
        assert re.fullmatch(pattern, f"\n{printed}"), f"{line}\n{printed}"
    assert failures(session(page)[0], page.name) == 0  # the peers' tests run the rest


@each_page
def test_no_block_escapes_the_tests(page):
    """The rest are calls of make, formulas, help, and the SLURM script, marked as not run."""
    for language, text in blocks(page):
        if language == "sh":
            for line in text.splitlines():
                program, target = shlex.split(line, comments=True)
                subprocess.run([program, "-n", "-C", ROOT, target], check=True, capture_output=True)
        elif language == "python":
            assert "SLURMCluster" in text and compile(text, page.name, "exec")
        else:
            assert language in ("console", "sql", "text", "pycon", "help", "math")


@each_page
def test_links_and_extras_exist(page):
    text = page.read_text()
    for path, anchor in re.findall(r"\]\(([\w/.]+\w)(?:#([\w-]+))?\)", text):
        target = (page.parent / path).read_text(errors="replace")  # it may be a picture
        headings = re.findall(r"^#+ (.*)", target.lower(), re.MULTILINE)
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings
        ]
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"][
        "optional-dependencies"
    ]
    assert set(re.findall(r"the extra `(\w+)`", text)) <= set(extras)


def test_the_readme_shows_the_lookup_that_make_runs():
    line, _ = next(examples(ROOT / "README.md"))
    assert line in (ROOT / "Makefile").read_text()


def test_the_index_lists_every_page_once():
    listed = [page.file for pages in contents.groups().values() for page in pages]
    assert sorted([*listed, "index.md"]) == sorted(page.name for page in PAGES[2:])


def test_every_limit_is_on_the_page_of_limits():
    template = limits.TEMPLATE.read_text()
    assert limits.unlisted(template) == [], "give each a row in docs/limits.template"
    assert limits.unlisted(template.replace("{MAX_JOBS}", "")) == [limits.find("MAX_JOBS")]


def test_the_readme_quotes_limits_that_hold():
    section = (ROOT / "README.md").read_text().split("## Limits")[1].split("##")[0]
    for key in ("layout.MAX_N", "MAX_COMPUTED_N", "MAX_ENTRIES", "MAX_BLOCK_N"):
        module, name = limits.find(key)
        assert re.search(rf"N = {getattr(import_module(module), name)}\b", section), key


def test_examples_use_the_one_import():
    inner = re.compile(rf'(>>> |^|")(from|import) ({"|".join(limits.PACKAGES)})\b', re.MULTILINE)
    files = [*PAGES, ROOT / "docs/trap.py", ROOT / "docs/dot.py", ROOT / "docs/tour.ipynb"]
    assert [file.name for file in files if inner.search(file.read_text())] == []


def test_the_generated_pages_are_fresh():
    stale = [
        name for name, text in generated().items() if (ROOT / "docs" / name).read_text() != text
    ]
    assert stale == [], "run `make docs`"


@pytest.mark.parametrize("command", helps())
def test_the_examples_in_the_help_run(command, terminal):
    lines = re.findall(r"^ +(cvforms .*)", helps()[command], re.MULTILINE)
    assert lines
    for line in lines:
        # The scheduler and the prompt have tests of their own.
        if "--scheduler" not in line and line != "cvforms sql":
            assert "Error: " not in terminal(line)
