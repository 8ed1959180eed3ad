"""`rotcheck golden`."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ..base.errors import EXIT_DOES_NOT_CONFORM, UsageError
from ..base.wording import counted
from ..model.widths import WIDTHS
from ..storage.writing import require_replaceable
from . import output

if TYPE_CHECKING:
    from ..model.operations import Signature
    from ..tools.golden.contents import Vectors

_DEFAULT_COUNT = 2000  # the cases and nearly all of the hard regions
_FLAWS_SHOWN = 10


@click.command("golden", short_help="Write correctly rounded test vectors, or confirm a file.")
@click.argument("words", metavar="FROM TO", nargs=-1)
@click.option(
    "--output", "path", metavar="FILE", help="A .json, .yaml, .csv, .txt, .npz or .h file."
)
@click.option("--count", metavar="N", default=_DEFAULT_COUNT, show_default=True, help="How many.")
@click.option("--seed", metavar="S", default=0, show_default=True, help="Seeds the inputs.")
@click.option(
    "--float",
    "width",
    type=click.Choice(list(WIDTHS)),
    default="float64",
    show_default=True,
    help="The width of inputs and expected values.",
)
@click.option("--digits", metavar="N", type=int, help="Also give each value to N digits, as text.")
@click.option("--operation", metavar="NAME", help="Such as quat_slerp, in place of a conversion.")
@click.option("--prefix", default="golden", show_default=True, help="Begins a C header's names.")
@output.force_option
@click.option("--check", "stored", metavar="FILE", help="Confirm this file, and write nothing.")
@click.pass_context
def command(ctx: click.Context, /, stored: str | None, **options: Any) -> None:
    """Write test vectors for converting FROM one form TO another, or for another operation.

    The cases and the hard regions come first, then random rotations. Each expected value is the
    exact result for that very input, rounded once.

    \b
    Examples:
      rotcheck golden quat:wxyz euler:zyx,intrinsic --count 5000 --output vectors.json
      rotcheck golden quat:xyzw quat_slerp --float float32 --output slerp.h
      rotcheck golden quat:wxyz quat_integrate world --output steps.csv
      rotcheck golden --check vectors.json
    """
    given = [key for key in options if ctx.get_parameter_source(key) == ParameterSource.COMMANDLINE]
    if stored is None:
        _write(**options)
    elif any(options[key] != () for key in given):  # click 8.2 counts no words as given
        raise UsageError("--check takes one file and nothing else: its header says what it holds")
    else:
        _check(Path(stored))


def _write(
    words: tuple[str, ...],
    path: str | None,
    count: int,
    seed: int,
    width: str,
    digits: int | None,
    operation: str | None,
    prefix: str,
    force: bool,
) -> None:
    from ...adapters.workers.memory import keep_freed_memory
    from ..tools.golden.contents import Recipe
    from ..tools.golden.formats import GOLDEN_FILE, files_of, read_limit, write_golden
    from ..tools.golden.making import make_vectors

    recipe = Recipe(_signature(words, operation), count, seed, WIDTHS[width], digits)
    if not path:
        raise UsageError("give --output FILE; its extension chooses the format")
    for file in files_of(Path(path)):
        require_replaceable(file, GOLDEN_FILE, force=force)
    keep_freed_memory()
    with output.progress_bar("vectors") as progress:
        blocks = _counting(make_vectors(recipe), lambda done: progress(done, count))
        sha256 = write_golden(Path(path), recipe, blocks, prefix)
    click.echo(f"{path}: {counted(count, 'vector')}, sha256 {sha256}", err=True)
    for companion in files_of(Path(path))[1:]:
        click.echo(f"note: keep {companion} beside it; `verify` reads both", err=True)
    if Path(path).stat().st_size > (limit := read_limit(Path(path))):
        note = f"rotcheck reads such files only up to {limit >> 20} MiB, so not this one"
        click.echo(f"note: {note}; NPZ holds the most", err=True)


def _signature(words: tuple[str, ...], operation: str | None) -> "Signature":
    from ..model.forms import parse_form
    from ..model.operations import OPERATIONS
    from ..tools.golden.contents import signature_of

    spelled = {word: word.lower().replace("-", "_") for word in (*words, operation or "")}
    names = {name for word, name in spelled.items() if name in OPERATIONS or word == operation}
    known = {word for x in OPERATIONS.values() for own in x.choices.values() for word in own.words}
    chosen = [word for word in words if known.issuperset(word.lower().split(","))]
    forms = [parse_form(x) for x in words if spelled[x] not in OPERATIONS and x not in chosen]
    if len(names) > 1 or len(forms) not in ((1, 2) if names else (2,)):
        raise UsageError(
            "give two forms, as in `golden quat:wxyz matrix`, or a quaternion form and an "
            "operation, as in `golden quat:wxyz quat_slerp`; other forms take operations too"
        )
    return signature_of(names.pop() if names else None, forms[0], forms[-1]).choosing(
        ",".join(chosen)
    )


def _counting(blocks: Iterable["Vectors"], show: Callable[[int], None]) -> Iterator["Vectors"]:
    done = 0
    for block in blocks:
        yield block
        done += len(block)
        show(done)


def _check(path: Path) -> None:
    from ..tools.golden.confirming import find_flaws
    from ..tools.golden.formats import read_golden

    golden = read_golden(path)
    with output.progress_bar("vectors") as progress:
        flaws = find_flaws(golden, progress)
    if not flaws:
        held = counted(len(golden.vectors), "vector")
        click.echo(f"{path}: {held} confirmed, sha256 {golden.sha256}")
        return
    for flaw in flaws[:_FLAWS_SHOWN]:
        click.echo(f"{path}: {flaw}")
    if len(flaws) > _FLAWS_SHOWN:
        click.echo(f"{path}: and {counted(len(flaws) - _FLAWS_SHOWN, 'more difference')}")
    raise SystemExit(EXIT_DOES_NOT_CONFORM)
