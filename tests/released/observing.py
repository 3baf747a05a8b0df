"""What a release shows its users. It uses public names alone."""

import inspect
import os
import shlex
import shutil
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import pyarrow.parquet as pq
from typer.main import get_command

import builder
import catalog
import queries
from queries.cli.program import app_with

HERE = Path(__file__).parent
ROW_FORMATS = ["table", "csv", "json", "jsonl"]
EXPORTS = ["latex", "sympy", "sage", "mathematica", "macaulay2"]


def copy_state_files():
    for file in HERE.glob("*.csv"):
        shutil.copy(file, ".")


def command_lines():
    """The lines of commands.txt, with their stars spelled out."""
    for line in (HERE / "commands.txt").read_text().splitlines():
        command, _, stars = line.rpartition(" ")
        if line.startswith("#"):
            continue
        if stars not in ("*", "**"):
            yield line
            continue
        formats = ROW_FORMATS if stars == "*" else ROW_FORMATS + EXPORTS
        yield from (f"{command} --format {name}" for name in formats)
        yield f"{command} --output rows.parquet"


def output_of(line, printed):
    """What a command gave, as text, without the name of the working folder."""
    if shlex.split(line)[-1] != "rows.parquet":
        return printed.replace(f"{Path.cwd()}{os.sep}", "")
    table = pq.read_table("rows.parquet")
    columns = (f"{f.name} {f.type} {table[f.name].to_pylist()}\n" for f in table.schema)
    return "".join(columns).replace(f"{Path.cwd()}{os.sep}", "")


def options():
    """Each command's arguments and flags, with their defaults."""
    return {
        name: {flag: repr(p.default) for p in command.params for flag in p.opts}
        for name, command in get_command(app_with()).commands.items()
    }


def sql_names(opened):
    """The columns of each view, with their types."""
    views = ["degrees", "classes", "ribbons", "forms", "tableaux", "shapes", "irreps"]
    described = {view: opened.sql(f"DESCRIBE {view}").to_pylist() for view in views}
    return {
        view: {row["column_name"]: row["column_type"] for row in rows}
        for view, rows in described.items()
    }


def values():
    """One value of each type that the public names take or give."""
    from builder.plan import Estimate
    from builder.publishing import Report
    from builder.verifying import Problem, Verification

    problem = Problem("README.md", "changed", "", "Run `cvforms build 3`.")
    form = catalog.Form("57754565")
    assert form.tableau and form.class_.form_count  # cached values are pickled too
    return {
        "Form": form,
        "Class": catalog.Class("44321110"),
        "Ribbon": catalog.Ribbon("21131"),
        "Tableau": catalog.Tableau("48531276"),
        "RowBlock": catalog.expand_row_blocks("3221")[0],
        "Monomial": next(catalog.expand_monomials("3221")),
        "HermiteTerm": next(catalog.expand_hermite("3221")),
        "Amplitude": next(catalog.expand_hermite("3221")).coefficient,
        "SlaterTerm": catalog.expand_slater(["11", "10"])[0],
        "straightened": catalog.straighten("1333"),
        "Fraction": catalog.evaluate("3221", [0, Fraction(1, 2), 3, -1]),
        "described": {key: queries.describe("2233")[key] for key in ("form", "kind", "class")},
        "Estimate": Estimate(6, 7, 8),
        "Report": Report("here", 3, "0" * 64, 2, ("README.md",), ()),
        "Problem": problem,
        "Verification": Verification("here", 3, "0" * 64, 22, 9, (problem,)),
        "InputError": catalog.InputError("wrong"),
        "CatalogError": builder.CatalogError("missing"),
        "Computed": queries.Computed(),
        "Decomposition": catalog.decompose("t1^2", 3),
        "State": queries.State({"000 110": "1/2", "010 100": "sqrt(3)/2"}),
        "State with spin": queries.State([("000 100", "010", 1)]),
        "Weights": queries.State([("000 100", "010", 1)]).weights(),
        "ShapeTerm": queries.State([("000 100", "010", 1)]).decompose()[0],
    }


def signatures():
    """For each public name and member: its parameters, and the module that defines a name."""
    named = {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in (catalog, builder, queries)
        for name in package.__all__
    }
    for value in values().values():
        home = type(value).__module__
        if home.partition(".")[0] in ("catalog", "builder"):
            named[f"{home}.{type(value).__name__}"] = type(value)
    found = {}
    for name, item in named.items():
        found[name] = {"home": item.__module__, "parameters": _parameters(item)}
        if inspect.isclass(item) and not issubclass(item, Exception):
            for member in set(dir(item)) - set(dir(tuple)) | ({"count"} & set(vars(item))):
                if not member.startswith("_"):
                    found[f"{name}.{member}"] = {"parameters": _parameters(getattr(item, member))}
    return found


def public(name):
    """What a dotted name such as "catalog.Form" imports."""
    module, _, attribute = name.rpartition(".")
    return getattr(import_module(module), attribute)


def _parameters(item):
    if not callable(item) or (inspect.isclass(item) and issubclass(item, Exception)):
        return None
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(item).parameters.values()
    ]
