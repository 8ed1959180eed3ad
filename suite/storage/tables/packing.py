"""Keeps cells in half the memory that their text takes. A string for each would add 60 bytes."""

import itertools
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar, overload

Item = TypeVar("Item")

BLOCK_ROWS = 256  # so few that to unpack a block for one cell is cheap
_SEPARATOR = "\0"  # `parse_table` leaves none in a text
_MARKS = ".,(-"
_SMALLEST_WINDOW = 9  # digits seldom repeat, so only their Huffman codes save anything


class PackedColumn(Sequence[str]):
    """A column of text, with each block of rows as one compressed string."""

    def __init__(self, cells: Iterable[str] = ()) -> None:
        self._blocks: list[bytes] = []
        self._marks: set[str] = set()
        self._count = 0
        for block in batches(cells, BLOCK_ROWS):
            self.add_block(block)

    def add_block(self, cells: Sequence[str]) -> None:
        """Appends `BLOCK_ROWS` cells; only the last block may have fewer."""
        text = _SEPARATOR.join(cells)
        packer = zlib.compressobj(wbits=_SMALLEST_WINDOW, memLevel=5, strategy=zlib.Z_HUFFMAN_ONLY)
        self._blocks.append(packer.compress(text.encode(errors="surrogatepass")) + packer.flush())
        self._marks.update(mark for mark in _MARKS if mark in text)
        self._count += len(cells)

    def holds(self, mark: str) -> bool:
        """Whether any cell has a point, a comma, a bracket or a minus sign, as `mark` says."""
        assert mark in _MARKS
        return mark in self._marks

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[str]:
        return itertools.chain.from_iterable(map(_unpacked, self._blocks))

    @overload
    def __getitem__(self, rows: int) -> str: ...
    @overload
    def __getitem__(self, rows: slice) -> "PackedColumn": ...
    def __getitem__(self, rows: int | slice) -> "str | PackedColumn":
        if not isinstance(rows, slice):
            block, place = divmod(range(self._count)[rows], BLOCK_ROWS)
            return _unpacked(self._blocks[block])[place]
        start, stop, step = rows.indices(self._count)
        if step > BLOCK_ROWS:  # most blocks need no unpacking
            return PackedColumn(self[row] for row in range(start, stop, step))
        return PackedColumn(itertools.islice(self, start, stop, step))


def _unpacked(block: bytes) -> list[str]:
    return zlib.decompress(block).decode(errors="surrogatepass").split(_SEPARATOR)


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """Yields lists of `size` items, and then the rest."""
    rest = iter(items)
    while batch := list(itertools.islice(rest, size)):
        yield batch
