"""Every argument is used, refused or noted."""

import errno
import io
import sys
from pathlib import Path

import pytest
from typer.core import TyperOption
from typer.main import get_command

from queries.cli.destinations import write
from queries.cli.program import app_with

SETTINGS = {
    "--format": "csv",
    "--output": "out.csv",
    "--limit": "2",
    "--offset": "1",
    "--jobs": "1",
}
REQUIRED = {"eval": ["--at", "1"], "plot": ["--output", "out.svg"]}
COMMANDS = get_command(app_with()).commands
OPTIONS = [
    pytest.param(name, option, id=f"{name} {option.opts[0]}")
    for name, command in COMMANDS.items()
    for option in command.params
    if isinstance(option, TyperOption) and not option.is_flag
]


@pytest.mark.parametrize(("name", "option"), OPTIONS)
def test_a_second_value_is_refused_unless_it_is_a_setting(cli, name, option):
    flag, command = option.opts[0], COMMANDS[name]
    value = SETTINGS.get(flag) or getattr(option.type, "choices", ["2"])[0]
    words = ["3" for p in command.params if p.required and not isinstance(p, TyperOption)]
    if flag not in (required := REQUIRED.get(name, [])):
        words += required
    words += [f"{flag}={value}", option.opts[-1], value]
    if flag in SETTINGS or option.hidden:
        assert str(command.make_context(name, words).params[option.name]) == value
    else:
        cli(name, *words).fails(2, f"{flag} is given 2 times")


def test_the_last_setting_wins_and_a_flag_may_repeat(cli):
    outcome = cli("forms 4 --compute --compute --limit 5 --format csv --limit 2 --format json")
    assert (len(outcome.json), outcome.err) == (2, "")


@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("classes 4 --compute --count", "--draw"),
        ("forms 4 --compute --count", "--columns form"),
        ("expand 2233 --count", "--format latex"),
        ("shapes 3 --count", "--expand"),
        ("shapes 3 --rim", "--orthogonal"),
    ],
)
def test_an_option_without_effect_gets_a_note(cli, line, idle):
    plain, noted = cli(line), cli(f"{line} {idle}")
    assert (noted.status, noted.out) == (0, plain.out)
    assert f"{idle.split()[0]} has no effect" in noted.err and "no effect" not in plain.err


@pytest.mark.parametrize("name", ["-x.csv", "--a b.csv"])
def test_a_value_that_begins_with_a_dash_is_taken_as_typed(cli, tmp_path, name):
    assert cli("decompose -t1 --n 2 --output", name).status == 0
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_an_answer_does_not_replace_its_query(look, tmp_path):
    (tmp_path / "q.txt").write_text("FROM degrees")
    look("sql --file q.txt --output q.txt").fails(2, "would replace the input")


@pytest.mark.parametrize(
    ("name", "reach"), [("forms", 50), ("classes", 50), ("degrees", 50), ("irreps", 30)]
)
def test_with_no_catalog_a_lookup_names_compute(cli, name, reach):
    cli(f"{name} 3").fails(1, "cvforms build", f"--compute, which needs none up to N = {reach}")
    assert cli(f"{name} 3 --compute").status == 0
    cli(f"{name} {reach + 1} --compute").fails(2, f"N = {reach}")


@pytest.mark.parametrize("line", ["info", "sql 'FROM forms'", "verify", "pack all.zip"])
def test_other_commands_do_not_name_compute(cli, line):
    outcome = cli(line)
    assert outcome.status == 1 and "--compute" not in outcome.err


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_windows_reports_a_closed_pipe_as_an_invalid_argument(cli, monkeypatch, platform, status):
    class Closed(io.FileIO):
        def write(self, content):
            raise OSError(errno.EINVAL, "Invalid argument")

    cli("eval 10 --at 1,2")  # all is imported before the platform changes
    with Closed("out", "w") as closed, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(closed))
        patch.setattr(sys, "platform", platform)
        assert cli("eval 10 --at 1,2").status == status


def test_a_broken_pipe_behind_the_answer_is_not_taken_for_a_closed_output():
    def chunks():
        yield "half of the rows"
        raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        write(chunks(), None)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("irreps 4 --irrep 2,2 --degree 2 --basis --by-degree", "whole copies"),
        ("decompose --state state.csv --n 3", "The state has N = 2, and not 3."),
        ("shapes", "Give N"),
        ("show --file forms.txt --format svg --columns form", "no columns"),
        ("sql 'FROM degrees' --file query.sql", "one of the two"),
        ("sql query.sql", "Use --file query.sql."),
        ("expand 3221 --format csv --output .", "is a folder"),
        ("random 3 --degree 9", "no such form to draw"),
        ("degrees 3 --compute --columns ,", "No column is named."),
    ],
)
def test_arguments_that_cannot_be_followed_are_refused(cli, line, message):
    Path("state.csv").write_text("orbitals,amplitude\n(0) (1),1\n")
    Path("forms.txt").write_text("211\n")
    cli(line).fails(2, message)
