"""NumPy's NPZ, written so that neither the clock nor a library's version shows in the bytes."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....base.errors import UsageError
from ....storage.files import MEBIBYTE, read_bytes
from .. import header
from ..contents import Checksum, Vector, Vectors
from .as_json import parse_object
from .layout import Output
from .parsing import MAX_BYTES, Facts, Fields

_TEXT_FIELDS = ("id", "region", "compare", "digits")
_ALIGNMENT = 64  # of the data in an NPY file
_UNIX, _READABLE_FILE = 3, 0o100644 << 16


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    recipe, checksum = output.recipe, Checksum()
    real = np.dtype(recipe.width.name).newbyteorder("<")
    types = dict.fromkeys(_TEXT_FIELDS, "S") | {"unique": "?", "tolerance": "<f8"}
    parts: dict[str, list[NDArray[Any]]] = {}
    for block in blocks:
        checksum.add(block)
        for key, column in block.columns().items():
            if key != "digits" or recipe.digits:
                parts.setdefault(key, []).append(np.asarray(column, types.get(key, real)))
    document = header.facts(recipe, str(checksum)) | {"conventions": header.conventions(recipe)}
    with zipfile.ZipFile(output.file, "w") as archive:
        _store(archive, "header", np.array(json.dumps(document), "S"))
        for key in list(parts):
            _store(archive, key, np.concatenate(parts.pop(key)))
    return str(checksum)


def _store(archive: zipfile.ZipFile, key: str, array: NDArray[Any]) -> None:
    """As NPY 1.0, uncompressed, dated 1980."""
    array = array.astype(array.dtype.newbyteorder("<"), copy=False)
    text = f"{{'descr': '{array.dtype.str}', 'fortran_order': False, 'shape': {array.shape}, }}"
    magic = b"\x93NUMPY\x01\x00"
    text += " " * (-(len(magic) + 2 + len(text) + 1) % _ALIGNMENT) + "\n"
    member = zipfile.ZipInfo(f"{key}.npy")
    member.create_system, member.external_attr = _UNIX, _READABLE_FILE
    head = magic + len(text).to_bytes(2, "little") + text.encode()
    archive.writestr(member, head + array.tobytes())


def read(path: Path) -> tuple[Facts, Fields]:
    arrays = _arrays(path)
    for key in ("header", *Vector._fields[:-1]):
        if key not in arrays or (key == "header") != (arrays[key].ndim == 0):
            raise UsageError(f"{path}: not a golden file: it has no array {key!r} as expected")
    fields: dict[str, Any] = {"digits": [()] * len(arrays["id"])}
    for key, array in arrays.items():
        text = np.char.decode(array, "latin-1") if array.dtype.kind == "S" else array
        fields[key] = array if array.dtype.kind == "f" else np.atleast_1d(text).tolist()
    return parse_object(str(fields["header"][0]), str(path)), fields


def _arrays(path: Path) -> dict[str, NDArray[Any]]:
    from ....storage.tables.from_npy import load_npy

    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path, MAX_BYTES))) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise UsageError(f"{path}: unpacks to more than {MAX_BYTES // MEBIBYTE} MiB")
            return {
                key: load_npy(archive.read(f"{key}.npy"), f"{path}: {key}")
                for key in ("header", *Vector._fields)
                if f"{key}.npy" in archive.namelist()
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError) as error:
        raise UsageError(f"{path}: not an NPZ file, or a damaged one: {error}") from None
