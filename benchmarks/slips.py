"""Plants one-token slips in real libraries, and prints the share that rotcheck reports.

A slip changes an operator, a sign, an index, a constant, a variable, or sin for cos, in a temporary
copy of a library. It is kept if the changed function is over 0.01 rad from the untouched one on any
of 21 random rotations, as measured with SciPy. The copy is then checked with no adapter, and the
report is compared with that of the untouched copy.

The functions and their calls come from rotcheck's view of the untouched library: its report, and
`rotcheck init --from`. So a function that discovery never finds gets no slip, and a release that
finds more functions draws other slips. The seed alone chooses among the functions, the kinds of
slip and the tokens. A slip counts only if it is reported in its own function or an alias; a helper
that the report does not name is judged by its callers.

A false alarm is a new error in a function that never enters the changed one, and whose results are
as they were. The exit code is 1 unless 95% of slips are an error or a convention finding, none is
silent and there is no false alarm.

It needs the `test` extra, Node.js and cglm, and takes about 20 minutes on one core.
"""

import argparse
import random
import re
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
import slip_angles as angles
from scipy.spatial.transform import Rotation
from slip_calls import Call, Copy
from slip_libraries import LIBRARIES
from slip_outcomes import REPORTED, Outcome, gained_errors, outcome_of
from slip_sources import Function, functions_in, line_number, marked, slips_in

ROTATIONS = 21  # enough to meet each of four branches, in all but one draw of a hundred
TARGET_SHARE = 0.95
ATTEMPTS = 8  # harmless slips in a row, after which a function such as a wrapper is given up

# A helper computes a rotation if it has arithmetic, and is private or named for rotations.
_HELPER_NAME = re.compile(r"^_[a-z]|rot|quat|euler|angle", re.IGNORECASE)
_ARITHMETIC = {"*", "/", "-", "@"}


class UntouchedModule:
    """What a module does before any slip: its report, its results, and what each call enters."""

    def __init__(self, copy, seed):
        self.copy = copy
        self.texts = {
            file: (copy.folder / file).read_text(encoding="utf-8") for file in copy.module.files
        }
        self.functions = [f for file, text in self.texts.items() for f in functions_in(file, text)]
        self.report = copy.check()
        if "message" in self.report:
            sys.exit(f"cannot check the untouched {copy.module.subject}: {self.report['message']}")
        copy.write_adapter()

        rng = np.random.default_rng(seed)
        self.calls = self._calls_on(Rotation.random(ROTATIONS, rng), rng)
        self.replies = copy.call(self.calls)
        if self.replies is None:
            sys.exit(f"cannot call the untouched {copy.module.subject}")
        # The rotations of a cube take the branches for half turns, gimbal lock and the identity;
        # tiny ones take those for small angles and for nearly equal arguments.
        tiny = Rotation.from_rotvec(np.logspace(-12, -2, 6)[:, None] * [1, 2, 3])
        special = [
            self._calls_on(rotations, rng) for rotations in (Rotation.create_group("O"), tiny)
        ]
        self.callers = self._trace([*self.calls, *special[0], *special[1]])

    def _calls_on(self, rotations, rng):
        return [
            Call(entry, angles.inputs(entry["operation"], entry["convention"], rotations, rng))
            for entry in self.report["functions"]
            if entry["convention"] and angles.signature(entry["operation"])
        ]

    def _trace(self, calls):
        """Returns, for each function of the source, the names of the checked ones that enter it."""
        texts = {}
        for file, text in self.texts.items():
            numbers = {f: n for n, f in enumerate(self.functions) if f.file == file}
            texts[file] = marked(text, numbers)
        with self.changed(texts):
            replies = self.copy.call(calls) or {}
        callers = {function: set() for function in self.functions}
        for call, reply in replies.items():
            for number in reply.entered:
                callers[self.functions[number]].add(call.entry["name"])
        if not any(callers.values()):
            sys.exit(f"the calls of {self.copy.module.subject} do not reach the copy's files")
        return callers

    @contextmanager
    def changed(self, texts):
        """Gives some files of the copy these texts, for the length of the block."""
        try:
            for file, text in texts.items():
                (self.copy.folder / file).write_text(text, encoding="utf-8")
            yield
        finally:
            for file in texts:
                (self.copy.folder / file).write_text(self.texts[file], encoding="utf-8")

    def targets(self):
        """Yields the functions that compute a rotation, each with the calls that show it."""
        for function, callers in self.callers.items():
            calls = [call for call in self.calls if call.entry["name"] in callers]
            own = [call for call in calls if self._is_entry_of(function, call.entry)]
            has_arithmetic = any(token.text in _ARITHMETIC for token in function.tokens)
            if own or (has_arithmetic and _HELPER_NAME.search(function.name)):
                measurable = [call for call in own or calls if call.gives in angles.MEASURABLE]
                if measurable:
                    yield Target(self, function, measurable)

    def _is_entry_of(self, function, entry):
        """Tells whether a report's entry is this function, and not a namesake that calls it."""
        if function.name not in [name.rpartition(".")[2] for name in entry["calls"]]:
            return False
        return not any(
            other is not function and other.name == function.name and entry["line"] in other.lines
            for other in self.functions
            if other.file == entry["file"]
        )

    def worst_angle(self, call, reply):
        """Returns how far a reply is from the untouched one, on the rows where that is valid."""
        pairs = zip(self.replies[call].results, reply.results, strict=True)
        found = [angles.angle_between(call.gives, call.entry["convention"], *p) for p in pairs]
        return np.nanmax([0, *found])

    def has_same_sizes(self, call, reply):
        pairs = zip(self.replies[call].results, reply.results, strict=True)
        return all(len(before) == len(after) for before, after in pairs)

    def bystanders(self, function, replies):
        """Returns the checked functions that never enter this one, and give the same results."""
        names = {call.entry["name"] for call in self.calls} - self.callers[function]
        for call, reply in replies.items():
            pairs = zip(self.replies[call].results, reply.results, strict=True)
            if not all(np.array_equal(*pair, equal_nan=True) for pair in pairs):
                names.discard(call.entry["name"])
        return sorted(names)


@dataclass(frozen=True)
class Target:
    """A function to change, and the calls whose results show whether it is off."""

    module: UntouchedModule
    function: Function
    calls: list[Call]


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    bystanders: int
    false_alarms: int
    gives_numbers: bool  # as many as before, on every row


def drawn_slips(function, choose):
    """Yields a function's slips in random order, giving each kind of slip the same chance."""
    by_kind = {}
    for slip in slips_in(function):
        by_kind.setdefault(slip.kind, []).append(slip)
    while by_kind:
        kind = choose.choice(sorted(by_kind))
        yield by_kind[kind].pop(choose.randrange(len(by_kind[kind])))
        if not by_kind[kind]:
            del by_kind[kind]


def planted_slips(library, targets, options):
    """Yields the result of one harmful slip in each function in turn, until none has any left."""
    queue = []
    for target in targets:
        # A stream for each function, so that one more function leaves the others' slips alone.
        function = target.function
        choose = random.Random(f"{options.seed} {function.file} {function.lines.start}")
        queue.append((choose.random(), target, drawn_slips(function, choose)))
    queue = [(target, slips) for _, target, slips in sorted(queue, key=lambda item: item[0])]
    while queue:
        target, slips = queue.pop(0)
        for _, slip in zip(range(ATTEMPTS), slips, strict=False):
            result = try_slip(library, target, slip, options)
            if result:
                yield result
                queue.append((target, slips))
                break


def try_slip(library, target, slip, options):
    """Returns what rotcheck makes of a slip; None if it is harmless, or the code won't load."""
    module, function = target.module, target.function
    text = slip.applied_to(module.texts[function.file])
    with module.changed({function.file: text}):
        replies = module.copy.call(module.calls)
        if replies is None:
            return None
        worst = {call: module.worst_angle(call, replies[call]) for call in target.calls}
        names = {call.entry["name"] for call, angle in worst.items() if angle > angles.OFF}
        if not names:
            return None

        report = module.copy.check()
        outcome, reason = outcome_of(names, module.report, report)
        bystanders = module.bystanders(function, replies)
        gained = [gained_errors(name, module.report, report) for name in bystanders]
        false_alarms = [ids for ids in gained if ids]
        is_miss = outcome not in REPORTED or bool(false_alarms)
        line = line_number(text, slip.token.start)
        if is_miss or options.verbose:
            change = describe(function, slip, text, max(worst.values()))
            print(f"{library}  {function.file}:{line}  {change}  {outcome.value}: {reason}")
        for ids in false_alarms:
            print(f"  false alarm: {', '.join(ids)}")
        if is_miss and options.keep:
            name = f"{library}-{Path(function.file).stem}-{line}-"
            keep_copy(module.copy, Path(tempfile.mkdtemp(prefix=name, dir=options.keep)))
    gives_numbers = all(module.has_same_sizes(call, replies[call]) for call in target.calls)
    return Result(outcome, len(bystanders), len(false_alarms), gives_numbers)


def describe(function, slip, text, angle):
    changed_line = text.split("\n")[line_number(text, slip.token.start) - 1].strip()
    size = f"{angle:.2g} rad off" if np.isfinite(angle) else "an invalid result"
    change = f"{slip.token.text} -> {slip.replacement or 'nothing'}"
    return f"{function.name}: {change} in `{changed_line}` ({size})"


def keep_copy(copy, folder):
    own_files = shutil.ignore_patterns("slip_adapter*", "rotcheck.h")
    shutil.copytree(copy.folder, folder, ignore=own_files, dirs_exist_ok=True)
    print(f"  cd {folder} && {copy.check_command()}")


def run_library(name, options):
    """Returns the results of `options.count` slips in one library, or of as many as it allows."""
    library, targets = LIBRARIES[name], []
    with tempfile.TemporaryDirectory() as scratch:
        for n, module in enumerate(library.modules):
            folder = Path(scratch, str(n))
            library.copy(folder)
            targets += UntouchedModule(Copy(folder, module), options.seed).targets()
        if options.verbose:
            print(f"{name}: {' '.join(target.function.name for target in targets)}")
        results = planted_slips(name, targets, options)
        return [result for _, result in zip(range(options.count), results, strict=False)]


def print_table(results):
    headings = ["slips", *(outcome.value for outcome in Outcome), "false alarms"]
    print(f"\n{'':<14}" + "  ".join(headings))
    for name, found in results.items():
        counts = Counter(result.outcome for result in found)
        false_alarms = sum(result.false_alarms for result in found)
        row = [len(found), *(counts[outcome] for outcome in Outcome), false_alarms]
        cells = [f"{n:>{len(heading)}}" for n, heading in zip(row, headings, strict=True)]
        print(f"{name:<14}" + "  ".join(cells))


def print_total(results):
    """Prints the shares, and returns whether they meet the targets."""
    counts = Counter(result.outcome for result in results)
    reported = sum(counts[outcome] for outcome in REPORTED)
    false_alarms = sum(result.false_alarms for result in results)
    share = reported / len(results)
    print(f"\n{reported} of {len(results)} slips are reported: {share:.0%}")
    quiet = [result.outcome in REPORTED for result in results if result.gives_numbers]
    print(f"  {sum(quiet)} of the {len(quiet)} that neither raise nor change a result's size")
    print(f"{counts[Outcome.DOUBTFUL]} more are doubtful")
    print(f"{counts[Outcome.OTHER_CONVENTION]} more give another convention, and no finding")
    print(f"{counts[Outcome.SILENT]} are silent")
    print(
        f"{false_alarms} of {sum(r.bystanders for r in results)} untouched functions gain an error"
    )
    return share >= TARGET_SHARE and not counts[Outcome.SILENT] and not false_alarms


def parse_options():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("libraries", nargs="*", help=f"of {', '.join(LIBRARIES)} (default: all)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--count", type=int, default=10, help="slips for each library (default: 10)"
    )
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the misses' copies here")
    parser.add_argument("--verbose", action="store_true", help="also print functions and hits")
    options = parser.parse_args()
    for name in options.libraries:
        if name not in LIBRARIES:
            parser.error(f"{name} is not one of {', '.join(LIBRARIES)}")
    if options.count < 1 or options.seed < 0:
        parser.error("--count must be positive, and --seed not negative")
    return options


def main():
    options = parse_options()
    sys.stdout.reconfigure(line_buffering=True)
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    results = {}
    for name in options.libraries or LIBRARIES:
        try:
            results[name] = run_library(name, options)
        except pytest.skip.Exception as missing:  # how the tests' toolchains say so
            print(f"{name} is left out: {missing}")
    total = [result for found in results.values() for result in found]
    if not total:
        sys.exit("no slip was planted")
    print_table({**results, "total": total})
    return 0 if print_total(total) else 1


if __name__ == "__main__":
    sys.exit(main())
