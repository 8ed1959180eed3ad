"""Sets the words of real libraries against their code, and prints the share that rotcheck reports.

Each change is to one function of a temporary copy, which is then checked with no adapter:

- to its words: in its docstring or comment, every "radians" becomes "degrees" unless both are
  named, every "w, x, y, z" becomes "x, y, z, w", or the reverse; or every sequence gets other axes;
- to its code, in Python: its quaternion comes out in the other order, or its Euler angles in the
  other unit or for other axes.

It counts as reported if that function gains an error or a finding about its convention. The exit
code is 1 unless 95% are. It needs what `slips.py` does, and takes about five minutes on one core.
"""

import argparse
import random
import re
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from slip_calls import Copy
from slip_libraries import LIBRARIES
from slip_outcomes import CONVENTION_KINDS
from slip_sources import functions_in

TARGET_SHARE = 0.95

_COMMENT_LINE = re.compile(r"\s*(/?\*|//|CGLM_INLINE|void$)")
_DOCSTRING = re.compile(r"(?s)(\"\"\"|''').*?\1|/\*.*?\*/")
_UNIT = re.compile(r"(?i)\b(?:radian|degree)(?=s?\b)")
_OTHER_WORD = {"radian": "degree", "degree": "radian"}
_ORDER = re.compile(r"(?i)\bw(,? ?)x,? ?y,? ?z\b|\bx(,? ?)y,? ?z,? ?w\b")
_SEQUENCE = re.compile(r"(?i)\b(?!(.)-?\1)[xyz]-?[xyz]'?-?[xyz]\b")
_OTHER_AXES = str.maketrans("xyzXYZ", "yzxYZX")

# Appended to a module, with the function's name and one of the lines below.
_WRAPPER = """

import functools as _functools, numpy as _np

def _changed(function):
    @_functools.wraps(function)
    def changed(*arguments, **options):
        result = _np.asarray(function(*arguments, **options))
        return {result}
    return changed

{name} = _changed({name})
"""
_OTHER_ORDER = {"wxyz": "_np.roll(result, -1, -1)", "xyzw": "_np.roll(result, 1, -1)"}
_OTHER_UNIT = {"rad": "_np.degrees(result)", "deg": "_np.radians(result)"}
_OTHER_SEQUENCE = "result[..., ::-1]"


@dataclass(frozen=True)
class Change:
    topic: str
    entry: dict  # of the untouched report
    file: str
    text: str  # of the changed file


def changes_in(copy, report):
    """Yields every change that applies to a checked function of the copy's files."""
    for file in copy.module.files:
        text = (copy.folder / file).read_text(encoding="utf-8")
        functions = functions_in(file, text)
        for entry in {x["name"]: x for x in report["functions"] if x["convention"]}.values():
            place = entry["definition"] or {"file": ""}
            own = [x for x in functions if place["file"] == file and place["line"] in x.lines]
            if own:
                yield from _of_words(entry, file, text, own[0])
                yield from _of_code(entry, file, text, own[0])


def _of_words(entry, file, text, function):
    lines, convention = text.splitlines(keepends=True), entry["convention"]
    first, stop = function.lines.start - 1, function.lines.stop - 1
    while first and _COMMENT_LINE.match(lines[first - 1]):
        first -= 1
    before, own, after = ("".join(x) for x in (lines[:first], lines[first:stop], lines[stop:]))

    def in_prose(pattern, other):
        return _DOCSTRING.sub(lambda prose: re.sub(pattern, other, prose[0]), own)

    def other_order(match):
        return match[1].join("xyzw") if match[1] is not None else match[2].join("wxyz")

    changed = {}
    if convention["unit"] and len({word.lower() for word in _UNIT.findall(own)}) == 1:
        changed["unit"] = in_prose(_UNIT, lambda match: _OTHER_WORD[match[0].lower()])
    if convention["quat_order"]:
        changed["order"] = in_prose(_ORDER, other_order)
    if convention["euler"] and not entry["sequence"]:
        changed["sequence"] = in_prose(_SEQUENCE, lambda match: match[0].translate(_OTHER_AXES))
    for topic, new in changed.items():
        if new != own:
            yield Change(f"words: {topic}", entry, file, before + new + after)


def _of_code(entry, file, text, function):
    convention, gives = entry["convention"], entry["operation"].rpartition("_to_")[2]
    if not (
        file.endswith(".py") and text.splitlines()[function.lines.start - 1].startswith("def ")
    ):
        return
    results = {}
    if gives == "quat" and convention["quat_order"]:
        results["order"] = _OTHER_ORDER[convention["quat_order"]]
    if gives == "euler":
        results = {"unit": _OTHER_UNIT[convention["unit"]], "sequence": _OTHER_SEQUENCE}
    for topic, result in results.items():
        wrapper = _WRAPPER.format(name=function.name, result=result)
        yield Change(f"code: {topic}", entry, file, text + wrapper)


def run_library(name, options):
    """Yields the topic of each of a library's changes, and whether it is reported."""
    library, changes = LIBRARIES[name], []
    with tempfile.TemporaryDirectory() as scratch:
        for n, module in enumerate(library.modules):
            copy = Copy(Path(scratch, str(n)), module)
            library.copy(copy.folder)
            report = copy.check()
            changes += [(copy, report, change) for change in changes_in(copy, report)]
        random.Random(options.seed).shuffle(changes)
        for copy, report, change in changes[: options.count]:
            path = copy.folder / change.file
            untouched = path.read_bytes()
            path.write_text(change.text, encoding="utf-8")
            is_reported = bool(_findings(copy.check(), change) - _findings(report, change))
            path.write_bytes(untouched)
            if not is_reported:
                print(f"missed in {name}: {change.entry['calls'][0]}, {change.topic}")
            yield change.topic, is_reported


def _findings(report, change):
    """Returns what is said of the changed function's convention, and its errors."""
    functions = [x for x in report["functions"] if x["calls"] == change.entry["calls"]]
    return {
        finding["summary"]
        for function in functions
        for finding in function["findings"]
        if finding["kind"] in CONVENTION_KINDS or finding["severity"] == "error"
    }


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("libraries", nargs="*", help=f"of {', '.join(LIBRARIES)} (default: all)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=8, help="changes in each (default: 8)")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    results = [x for name in options.libraries or LIBRARIES for x in run_library(name, options)]
    made, reported = Counter(x for x, _ in results), Counter(x for x, found in results if found)
    for topic in sorted(made):
        print(f"{topic:<16} {reported[topic]} of {made[topic]}")
    print(f"{reported.total()} of {made.total()} changes are reported")
    return 0 if reported.total() >= TARGET_SHARE * made.total() else 1


if __name__ == "__main__":
    sys.exit(main())
