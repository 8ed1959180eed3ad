"""What the writers share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ..contents import Checksum, Recipe, Vector, Vectors


@dataclass(frozen=True)
class Output:
    file: BinaryIO
    recipe: Recipe
    prefix: str
    path: Path  # where `file` will be once it is whole

    def stream(
        self,
        blocks: Iterable[Vectors],
        head: Callable[[str], str],
        line: Callable[[Vector], str],
        *,
        between: str = "\n",
        foot: str = "\n",
    ) -> str:
        """Writes a block at a time, then goes back to put the checksum in the head; returns it."""
        checksum = Checksum()
        self.file.write(head(str(checksum)).encode())
        for n, block in enumerate(blocks):
            checksum.add(block)
            if n > 0:
                self.file.write(between.encode())
            self.file.write(between.join(map(line, block)).encode())
        self.file.write(foot.encode())
        self.file.seek(0)
        self.file.write(head(str(checksum)).encode())
        return str(checksum)


def quoted_list(texts: Iterable[str]) -> str:
    """Of text that needs no escapes."""
    return ", ".join(f'"{text}"' for text in texts)
