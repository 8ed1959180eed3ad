"""JUnit XML: a test case for each function and sequence. An accepted finding is a skipped one."""

from xml.etree import ElementTree

from ..base.wording import printable
from ..model.results import Report
from . import phrases
from .paths import relative_path
from .per_function import Result, results


def render(report: Report) -> str:
    found = results(report)
    statuses = [result.status for result in found]
    totals = {
        "tests": len(found),
        "failures": statuses.count("failed"),
        "errors": 0,
        "time": f"{report.seconds:.3f}",
    }
    root = _element(None, "testsuites", name="rotcheck", **totals)
    name, skipped = phrases.subject_name(report), statuses.count("accepted")
    suite = _element(root, "testsuite", name=name, skipped=skipped, **totals)
    properties = _element(suite, "properties")
    for key, value in (("seed", report.seed), ("samples", report.samples), *report.conventions):
        _element(properties, "property", name=key, value=value)
    for result in found:
        _case(suite, result, report)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_ascii(root)}\n'


def _case(suite: ElementTree.Element, result: Result, report: Report) -> None:
    # Jenkins shows what follows the last dot as the class, and its schema has no file or line.
    owner = f"rotcheck.{report.subject.replace('.', '_')}"
    case = _element(suite, "testcase", classname=owner, name=result.label, time=0)
    if result.status == "failed":
        function, text = result.function, result.text
        if function and function.file:
            text += f"\nat {printable(relative_path(function.file))}:{function.line}"
        _element(case, "failure", type=result.kind, message=result.message).text = text
    elif result.status == "accepted":
        _element(case, "skipped", message=f"accepted: {result.message}")
    elif result.text:
        _element(case, "system-out").text = result.text


def _element(parent: ElementTree.Element | None, tag: str, **values: object) -> ElementTree.Element:
    """No character that XML forbids is printable."""
    element = ElementTree.Element(tag, {key: printable(str(v)) for key, v in values.items()})
    if parent is not None:
        parent.append(element)
    return element


def _ascii(root: ElementTree.Element) -> str:
    """With character references, so that it is UTF-8 on a console of any encoding."""
    return ElementTree.tostring(root).decode("ascii")
