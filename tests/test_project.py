"""What an editable install, or reading one page at a time, would hide."""

import re
import tomllib
from fnmatch import fnmatch

from folders import ROOT

SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
SHIPPED = [
    path.relative_to(ROOT)
    for folder in SETUP["package-dir"].values()
    for path in (ROOT / folder).rglob("[!.]*")
    if path.is_file() and "__pycache__" not in path.parts
]


def test_every_data_file_goes_into_the_wheel():
    patterns = ["*.py", *SETUP["package-data"]["*"]]
    assert [path for path in SHIPPED if not any(fnmatch(path.name, p) for p in patterns)] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest.*$", (ROOT / "README.md").read_text(), re.MULTILINE)
    assert command in (ROOT / ".ci" / "run").read_text().splitlines()


def test_links_in_the_docs_lead_somewhere():
    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            path = page.parent / target if target else page
            if not path.exists() or (anchor and anchor not in anchors(path)):
                broken.append((page.name, target, anchor))
    assert broken == []


def test_pages_that_the_code_names_exist():
    texts = [(ROOT / path).read_text("utf-8") for path in SHIPPED]
    named = {page for text in texts for page in re.findall(r"docs/\w+\.md", text)}
    assert named and [page for page in named if not (ROOT / page).exists()] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
