"""Says what most functions do once, and then each exception."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...base.wording import some
from .claim_rules import Topic
from .detected import DetectedFunction

AS_STATED = ", as the code says"


def variants(
    texts: Sequence[tuple[DetectedFunction, str]], *topics: Topic, kind: str = ""
) -> Iterator[str]:
    """Yield the usual text, then each exception with the functions that it concerns.

    A text is marked if its functions make claims on these `topics` of a `kind`, and all are true.
    """
    groups: dict[str, list[DetectedFunction]] = defaultdict(list)
    for function, text in texts:
        groups[text].append(function)
    names = {text: list(dict.fromkeys(map(str, own))) for text, own in groups.items()}
    for rank, text in enumerate(sorted(names, key=lambda text: -len(names[text]))):
        claims = [claim for function in groups[text] for claim in function.claims]
        are_true = {x.holds for x in claims if x.topic in topics and x.kind == kind}
        marked = text + AS_STATED if are_true == {True} else text
        yield f"but in {some(names[text])}: {marked}" if rank else marked
