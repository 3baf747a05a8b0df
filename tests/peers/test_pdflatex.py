"""Our LaTeX as pdflatex sets it."""

import subprocess
from pathlib import Path

import pytest

from tests.queries.output.test_latex import LONG, LONG_FORMS
from tests.queries.output.test_tables_to_paste import TEXTS, answer


@pytest.mark.peer
@pytest.mark.parametrize("line", LONG + LONG_FORMS)
def test_pdflatex_finds_no_line_too_long(cli, line):
    assert cli(line, "--output", "a.tex").status == 0
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], check=True, capture_output=True)
    assert "Overfull" not in Path("a.log").read_text()


@pytest.mark.peer
def test_fragments_compile_with_no_package_and_stay_on_the_page(cli):
    lines = [
        *(f"expand 43241 --as {terms}" for terms in ("monomials", "schur", "hermite")),
        *(f"expand 224455 --as {terms}" for terms in ("row-blocks", "shuffles", "schur")),
        "expand '39^{40}' --as shuffles",
        "straighten '[2 3 3 3] - [1 3 3 3]/2'",
        "decompose t1^2 --n 3",
        "forms 50 --degree 600 --limit 2 --compute",
        "shapes 2 --compute",
        "shapes 3 --spin 1/2 --degree 1",
        "irreps 3 --irrep 2,1 --degree 1 --basis",
        "show 224455 --matrix",
    ]
    body = "\n".join(cli(f"{line} --format latex --fragment").out for line in lines)
    assert body.count("$") > 2 * len(lines)
    head = r"\documentclass{article}\begin{document}"
    Path("paper.tex").write_text(f"{head}\n{body}\\end{{document}}\n")
    log = subprocess.check_output(["pdflatex", "-halt-on-error", "paper.tex"], text=True)
    assert "Overfull" not in log


@pytest.mark.peer
def test_text_stays_text_in_a_compiled_tabular(look):
    Path("a.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\ttfamily\noindent"
        + answer(look, TEXTS, "tabular").out
        + r"\end{document}"
    )
    subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], check=True, capture_output=True)
    subprocess.run(["pdftotext", "-layout", "a.pdf"], check=True)
    lines = Path("a.txt").read_text().splitlines()
    assert sum(line.endswith("−1") for line in lines) == len(TEXTS)
    for text in ("<b>x</b>", "a--b", "[x](y)", "50% & #1", "*x* **y**", "sqrt(2)", '"x'):
        assert any(line.strip().startswith(text) for line in lines), text
