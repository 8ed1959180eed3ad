"""docs/papers.md must map every equation to a function, and every function to a test."""

import ast
import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

from folders import ROOT
from rotcheck.oracle import papers
from rotcheck.suite.storage.cases import builtin_cases

HERE = Path(__file__).parent
PAGE = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
EQUATIONS = {"baruh": 8, "hughes": 52, "corduneanu": 37, "wikipedia": 0}


def numbers(text):
    spans = re.findall(r"\((\d+)\)(?:-\((\d+)\))?", text)
    return {n for first, last in spans for n in range(int(first), int(last or first) + 1)}


def table(paper):
    """Rows of equation, function and test."""
    section = PAGE.split(f"\n## {paper.title()}\n")[1].split("\n#")[0]
    return re.findall(r"^\| (.+?) \| `(\w+)` \| `(test_\w+)` \|$", section, re.MULTILINE)


@pytest.mark.parametrize("paper", EQUATIONS)
def test_the_map_is_complete_and_true(paper):
    rows, module = table(paper), getattr(papers, paper)
    tree = ast.parse((HERE / f"test_{paper}.py").read_text(encoding="utf-8"))
    tests = {node.name: ast.unparse(node) for node in tree.body if hasattr(node, "name")}
    for place, function, test in rows:
        assert re.search(rf"\b{paper}\.{function}\b", tests[test]), (function, test)
        assert numbers(place) == numbers(getattr(module, function).__doc__), function
    formulas = {name for name in papers.FORMULAS if name.startswith(paper)}
    assert formulas <= {f"{paper}.{function}" for _, function, _ in rows}
    sources = [case.source for case in builtin_cases() if case.id.startswith(paper)]
    covered = numbers(" ".join([place for place, _, _ in rows] + sources))
    assert covered == set(range(1, EQUATIONS[paper] + 1))


@pytest.mark.parametrize("page", ["papers.md", "oracle.md"])
def test_the_examples_run(page):
    path = str(ROOT / "docs" / page)
    failed, tried = doctest.testfile(path, module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_the_papers_are_public():
    script = "from rotcheck import oracle as o; o.papers.baruh; assert 'papers' in o.__all__"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_errata_are_those_of_the_case_library():
    named = re.findall(r"`((?:baruh|hughes|corduneanu|wikipedia)-[\w-]+)`", PAGE)
    assert set(named) == {case.id for case in builtin_cases() if case.erratum}
