"""The inferred half-step covers what printing really lost, and little more."""

import numpy as np
import pytest

from rotcheck.suite.storage.tables import parse_table

_random = np.random.default_rng(5)
VALUES = _random.uniform(-3, 3, (300, 3)) * 10.0 ** _random.choice([0, 0, 0, -2, -9], (300, 3))
VALUES[:3] = [[0.5, 1, 0], [1, 0, 0], [-0.0, 0.25, 2]]


def precision(values, *formats):
    formats = formats * (3 // len(formats))
    rows = (" ".join(f(v) for f, v in zip(formats, row, strict=True)) for row in values.tolist())
    table = parse_table("\n".join(rows), "t")
    return table.values, table.precision([0, 1, 2])


def spreadsheet(value):
    return f"{value:.5E}" if 0 < abs(value) < 1e-5 else f"{value:.9f}".rstrip("0").rstrip(".")


@pytest.mark.parametrize("rows", [5, 12, 300])
@pytest.mark.parametrize(
    ("printer", "largest"),
    [
        ("{:.4f}".format, 5e-5),
        ("{:.6g}".format, 5e-6),
        ("{:e}".format, 5e-7),
        (lambda v: f"{v:.3E}".replace("E", "D").replace(".", ","), 5e-4),
        (lambda v: repr(round(v, 6)), 5e-6),
        (spreadsheet, 5e-9),
        (repr, 5e-16),
        (float.hex, 0),
    ],
)
def test_steps_are_sound_and_tight(printer, largest, rows):
    read, found = precision(VALUES[:rows], printer)
    assert np.all(np.abs(read - VALUES[:rows]) <= found.half_steps(read) + np.spacing(np.abs(read)))
    assert found.half_steps(read).max() <= largest * (10 if rows < 10 else 1.001)
    assert not found.float32


@pytest.mark.parametrize(
    ("printer", "words"),
    [
        ("{:.4f}".format, "4 decimals"),
        ("{:.6g}".format, "6 significant digits"),
        ("{:e}".format, "7 significant digits"),
        (repr, None),
        (float.hex, None),
    ],
)
def test_words(printer, words):
    assert precision(VALUES, printer)[1].words == words


def test_round_numbers_do_not_mean_few_digits():
    for printer in (repr, "{:g}".format):
        read, found = precision(VALUES[:3], printer)
        assert not found.half_steps(read).any() and found.words is None
    read, found = precision(VALUES[:3], "{:.3f}".format)
    assert found.half_steps(read) == pytest.approx(5e-4)


def test_columns_may_have_their_own_formats():
    read, found = precision(VALUES, "{:.6f}".format, "{:.6f}".format, "{:.2f}".format)
    assert found.half_steps(read).max(axis=0) == pytest.approx([5e-7, 5e-7, 5e-3])


@pytest.mark.parametrize(
    "printer", [repr, float.hex, "{:.9g}".format, "{:.10f}".format, lambda v: str(np.float32(v))]
)
def test_float32_shows_in_the_digits(printer):
    singles = VALUES.astype(np.float32).astype(float)
    read, found = precision(singles, printer)
    assert found.float32
    assert np.all(np.abs(read - singles) <= found.half_steps(read) + np.spacing(np.abs(read)))
