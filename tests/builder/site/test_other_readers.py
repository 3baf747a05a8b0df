"""The files need nothing of ours."""

import re
import shutil
import subprocess
import sys
import sysconfig

import duckdb
import pytest

import builder
from tests import oracle
from tests.helpers import flip_bit


@pytest.fixture
def moved(built, tmp_path, monkeypatch):
    folder = shutil.copytree(built, tmp_path / "n=9/degree=1/it's a [copy]*")
    for litter in ("._part-00000.parquet", ".DS_Store", "desktop.ini"):
        for place in ("forms", "forms/n=4", "forms/n=4/degree=3"):
            (folder / place / litter).write_text("left by a file manager")
    monkeypatch.chdir(folder)
    return folder


def snippets(folder, language):
    return re.findall(rf"```{language}\n(.*?)```", (folder / "README.md").read_text(), re.DOTALL)


def printed(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_readme_in_the_duckdb_shell(moved):
    [snippet] = snippets(moved, "sql")
    shell = shutil.which("duckdb", path=sysconfig.get_path("scripts"))
    lines = printed(shell, "-bail", "-csv", input=snippet).splitlines()
    rows = oracle.forms(4)
    assert lines[1:] == [f"{r['degree']},[{' '.join(map(str, r['form']))}]" for r in rows]


def test_the_views_in_the_duckdb_library(moved):
    with duckdb.connect() as connection:
        connection.execute((moved / "views.sql").read_text())
        found = connection.execute("SELECT form FROM tableaux WHERE n = 5").fetchall()
    assert found == [(oracle.text(row["form"]),) for row in oracle.forms(5)]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_the_readme_in_python(moved, library, monkeypatch):
    [snippet] = [text for text in snippets(moved, "python") if f"import {library}" in text]
    monkeypatch.setenv("POLARS_FMT_MAX_ROWS", "99")
    monkeypatch.setenv("COLUMNS", "200")
    lines = printed(sys.executable, "-c", snippet).splitlines()
    codes = [found for line in lines if len(found := re.findall(r"\b\d{4}\b", line)) == 4]
    names = ("class", "form", "type", "tableau")
    assert codes == [[oracle.text(row[name]) for name in names] for row in oracle.forms(4)]


def test_the_readme_command(moved, cli):
    [snippet] = snippets(moved, "sh")
    assert "derived again" in cli(snippet.removeprefix("cvforms ")).out


def test_the_readme_finds_damage_without_cvforms(small, monkeypatch, capsys):
    [snippet] = [text for text in snippets(small, "python") if "hashlib" in text]
    monkeypatch.chdir(small)
    exec(snippet)
    assert "intact" in capsys.readouterr().out
    flip_bit(small / "forms/n=5/degree=4/part-00000.parquet")
    with pytest.raises(AssertionError, match=r"degree=4.* is damaged"):
        exec(snippet)


def test_the_readme_says_which_shapes_there_are_and_queries_them(built5, tmp_path):
    assert "holds no shapes" in (built5 / "README.md").read_text()
    builder.build(3, folder := tmp_path / "with", shapes=True)
    listed = "- d = 2: N = 1, 2, 3; 9 in all.\n- d = 3: N = 1, 2, 3; 41 in all.\n"
    assert listed in (folder / "README.md").read_text()
    shell = shutil.which("duckdb", path=sysconfig.get_path("scripts"))
    lines = printed(
        shell, "-bail", "-csv", input=snippets(folder, "sql")[1], cwd=folder
    ).splitlines()
    assert (len(lines), lines[-1]) == (1 + 36, "9,[2 2 2] [2 2 2] [2 2 2]")
