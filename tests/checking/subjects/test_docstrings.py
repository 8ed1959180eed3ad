import pytest

from rotcheck.suite.checking.subjects.docstrings import comment_above, description_of

STYLES = {
    "numpy": """Turn a vector.

    Parameters
    ----------
    q : array
        FIRST
    v : array
        SECOND

    Returns
    -------
    q : array
        RESULT

    Examples
    --------
    >>> turn(ASIDE)
    """,
    "google": """Turn a vector.

    Args:
        q (array): FIRST
        v: SECOND

    Returns:
        RESULT

    Note:
        ASIDE
    """,
    "sphinx": """Turn a vector.

    :param q: a rotation
    :type q: FIRST
    :param array v: SECOND
    :return: RESULT
    :seealso: ASIDE
    """,
    "jsdoc": "Turn a vector.\n@param {number[]} q FIRST\n@param {vec3} [v] SECOND\n@returns RESULT",
    "doxygen": "Turn a vector. @param[in] q FIRST \\param v SECOND @return RESULT",
}


@pytest.mark.parametrize("style", STYLES)
def test_each_part_gets_its_own_words(style):
    found = description_of(STYLES[style], ["q", "v"])
    parts = [found.parameters["q"], found.parameters["v"], found.result, found.prose]
    words = [[x for x in ("FIRST", "SECOND", "RESULT", "ASIDE", "Turn") if x in y] for y in parts]
    assert words == [["FIRST"], ["SECOND"], ["RESULT"], ["Turn"]]


def test_parameters_may_share_an_entry():
    found = description_of("a, b : float\n    in degrees", ["a", "b"])
    assert "degrees" in found.parameters["a"] and "degrees" in found.parameters["b"]


@pytest.mark.parametrize(
    ("above", "comment"),
    [
        ("/**\n * One.\n * Two.\n */", "One.\nTwo."),
        ("int x;\n// One.\n/// Two.", "One.\nTwo."),
        ("/* One. */", "One."),
        ("int x; /* Of x. */", ""),
        ("/* The licence. */\n", ""),
    ],
)
def test_the_comment_above_a_definition(tmp_path, above, comment):
    file = tmp_path / "a.c"
    file.write_text(f"{above}\nvoid f(void);\n")
    assert comment_above(str(file), above.count("\n") + 2) == comment
