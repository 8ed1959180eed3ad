"""Finds the functions of a Python, JavaScript or C file, and the one-token slips in each."""

import ast
import io
import itertools
import keyword
import re
import tokenize
from dataclasses import dataclass, replace
from pathlib import Path

import tree_sitter
import tree_sitter_c
from pygments import token as pygments_token
from pygments.lexers import JavascriptLexer

MARK = "entered function "  # what a marked function prints, before its number

_OPERATORS = {
    "+": ["-", "*"],
    "-": ["+"],
    "*": ["/", "+"],
    "/": ["*"],
    "@": ["*"],
    "+=": ["-=", "="],
    "-=": ["+=", "="],
    "*=": ["/=", "="],
    "/=": ["*=", "="],
    "<": [">"],
    ">": ["<"],
    "<=": [">="],
    ">=": ["<="],
}
_SINE_OR_COSINE = re.compile(r"(a|arc)?(sin|cos)(f?)")
_COMPONENT = re.compile(r"""(['"]?_?)([wxyz])(['"]?)""")  # q.x, this._x or this['x']
_DECIMAL = re.compile(r"([\d.]+(?:e[-+]?\d+)?)(f?)", re.IGNORECASE)


@dataclass(frozen=True)
class Token:
    kind: str  # name, number, string or other
    text: str
    start: int  # offset in the file


@dataclass(frozen=True, eq=False)
class Function:
    """`variables` maps each local name to the offset from which it has a value."""

    file: str
    name: str
    lines: range
    body: range  # offsets; a statement may be inserted at its start
    variables: dict[str, int]
    tokens: tuple[Token, ...] = ()  # of the body, without those of inner functions


@dataclass(frozen=True)
class Slip:
    kind: str
    token: Token
    replacement: str

    def applied_to(self, text):
        end = self.token.start + len(self.token.text)
        return text[: self.token.start] + self.replacement + text[end:]


def line_number(text, offset):
    return text.count("\n", 0, offset) + 1


def functions_in(file, text):
    """Returns the functions that a source file defines, inner ones included."""
    parse = {".py": _parse_python, ".h": _parse_c}.get(Path(file).suffix, _parse_javascript)
    tokens, functions = parse(file, text)
    owned = []
    for function in sorted(functions, key=lambda function: len(function.body)):
        own = tuple(token for token in tokens if token.start in function.body)
        tokens = [token for token in tokens if token.start not in function.body]
        owned.append(replace(function, tokens=own))
    return sorted(owned, key=lambda function: function.body.start)


def marked(text, numbers):
    """Returns the text in which each function, a key of `numbers`, prints its number on entry."""
    for function in sorted(numbers, key=lambda function: -function.body.start):
        start, mark = function.body.start, f'"{MARK}{numbers[function]}"'
        if function.file.endswith(".py"):
            indent = text[text.rfind("\n", 0, start) + 1 : start]
            statement = f"print({mark})\n{indent}" if indent.isspace() else f"print({mark}); "
        elif function.file.endswith(".h"):
            statement = f"__builtin_puts({mark});"
        else:
            statement = f"console.log({mark});"
        text = text[:start] + statement + text[start:]
    return text


def slips_in(function):
    """Returns every slip that we know how to make in a function's body."""
    edge = Token("other", "", -1)
    padded = [edge, *function.tokens, edge]
    triples = list(zip(padded, padded[1:], padded[2:], strict=False))
    indices = {token.text for before, token, after in triples if _is_index(before, token, after)}
    slips = []
    for before, token, after in triples:
        kind, replacements = _replacements(before, token, after, function.variables, indices)
        slips += [Slip(kind, token, text) for text in replacements if text != token.text]
    return slips


def _is_index(before, token, after):
    return token.text.isdigit() and (before.text == "[" or after.text == "]")


def _replacements(before, token, after, variables, indices):
    """Returns the kind of slip that a token invites, and what might be typed in its place."""
    is_member = before.text in (".", "->")
    component = _COMPONENT.fullmatch(token.text)
    trigonometric = _SINE_OR_COSINE.fullmatch(token.text)
    if token.text in _OPERATORS:
        if before.kind in ("name", "number") or before.text in (")", "]"):
            return "operator", _OPERATORS[token.text]
        return "sign", [""] if token.text == "-" else []
    if _is_index(before, token, after):
        return "index", sorted(indices | {str(abs(int(token.text) - 1))})
    if component and (is_member or token.kind == "string"):
        return "index", [component[1] + letter + component[3] for letter in "wxyz"]
    if token.kind == "number":
        return "constant", _other_constants(token.text)
    if trigonometric and after.text == "(":
        prefix, _, suffix = trigonometric.groups("")
        return "sin for cos", [f"{prefix}sin{suffix}", f"{prefix}cos{suffix}"]
    if token.text in variables and not is_member and after.text != "=":
        return "variable", _other_variables(token, variables)
    return None, []


def _other_constants(text):
    if text.isdigit():
        return [str(int(text) + 1), str(abs(int(text) - 1))]
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        return []
    value, suffix = float(decimal[1]), decimal[2]
    values = [value * 2, value / 2] if value else [1.0]
    return [f"{other}{suffix}" for other in values]


def _other_variables(token, variables):
    """Returns the variables in scope; only those of this one's length, if there are any."""
    if token.start < variables[token.text]:
        return []  # this is its declaration
    others = [name for name, start in variables.items() if start < token.start]
    others.remove(token.text)
    alike = [name for name in others if len(name) == len(token.text)]
    return sorted(alike or others)


def _parse_python(file, text):
    line_starts = [0, 0, *itertools.accumulate(len(line) + 1 for line in text.split("\n"))]
    kinds = {tokenize.NAME: "name", tokenize.NUMBER: "number", tokenize.OP: "other"}
    tokens = []
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type in kinds:
            kind = "other" if keyword.iskeyword(token.string) else kinds[token.type]
            tokens.append(Token(kind, token.string, line_starts[token.start[0]] + token.start[1]))

    functions = []
    for node in ast.walk(ast.parse(text)):
        if not isinstance(node, ast.FunctionDef):
            continue
        variables = {}
        for part in ast.walk(node):
            if isinstance(part, ast.arg) and part.arg not in ("self", "cls"):
                variables[part.arg] = 0
            elif isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store):
                start = line_starts[part.lineno + 1] - 1
                variables[part.id] = min(start, variables.get(part.id, start))
        first_line = min(part.lineno for part in [node, *node.decorator_list])
        body_start = line_starts[node.body[0].lineno] + node.body[0].col_offset
        body = range(body_start, line_starts[node.end_lineno + 1])
        lines = range(first_line, node.end_lineno + 1)
        functions.append(Function(file, node.name, lines, body, variables))
    return tokens, functions


def _descendants(node):
    yield node
    for child in node.children:
        yield from _descendants(child)


def _parse_c(file, text):
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_c.language()))
    # One byte for each character keeps the offsets. The macro hides the type from the parser.
    source = text.replace("CGLM_INLINE", " " * len("CGLM_INLINE")).encode("ascii", "replace")
    nodes = list(_descendants(parser.parse(source).root_node))
    kinds = {"identifier": "name", "field_identifier": "name", "number_literal": "number"}
    tokens = []
    for leaf in nodes:
        if leaf.children or leaf.type == "comment":
            continue
        word, start = leaf.text.decode(), leaf.start_byte
        if leaf.type == "number_literal" and word.startswith("-"):
            tokens.append(Token("other", "-", start))
            word, start = word[1:], start + 1
        tokens.append(Token(kinds.get(leaf.type, "other"), word, start))

    functions = []
    for node in nodes:
        if node.type != "function_definition":
            continue
        declared = [
            child
            for part in _descendants(node)
            for child in part.children_by_field_name("declarator")
            if child.type == "identifier"
        ]
        name, *local = sorted(declared, key=lambda child: child.start_byte)
        variables = {child.text.decode(): child.parent.end_byte for child in local}
        body = range(node.child_by_field_name("body").start_byte + 1, node.end_byte)
        lines = range(line_number(text, node.start_byte), line_number(text, node.end_byte) + 1)
        functions.append(Function(file, name.text.decode(), lines, body, variables))
    return tokens, functions


def _parse_javascript(file, text):
    """Finds `name(...) {` and `function (...) {` among the tokens; arrow functions are left out."""
    tokens = list(_javascript_tokens(text))
    closing, opened = {}, []
    for n, token in enumerate(tokens):
        if token.kind == "other" and token.text in ("(", "{"):
            opened.append(n)
        elif token.kind == "other" and token.text in (")", "}"):
            closing[opened.pop()] = n

    functions = []
    for opening, end_of_parameters in sorted(closing.items()):
        head, brace = tokens[opening - 1], end_of_parameters + 1
        if tokens[opening].text != "(" or (head.kind != "name" and head.text != "function"):
            continue
        if brace not in closing or tokens[brace].text != "{":
            continue
        variables = {token.text: 0 for token in tokens[opening:brace] if token.kind == "name"}
        for n in range(brace, closing[brace]):
            is_assigned = tokens[n + 1].text == "=" and tokens[n - 1].text != "."
            if tokens[n].kind == "name" and is_assigned:
                variables.setdefault(tokens[n].text, text.index("\n", tokens[n].start))
        body = range(tokens[brace].start + 1, tokens[closing[brace]].start)
        lines = range(line_number(text, head.start), line_number(text, body.stop) + 1)
        name = _javascript_name(tokens[:opening], functions)
        functions.append(Function(file, name, lines, body, variables))
    return tokens, functions


def _javascript_name(preceding, earlier_functions):
    """Returns a function's name, or the one under which it, or its maker's result, is stored."""
    if [token.text for token in preceding[-2:]] == ["return", "function"]:
        return earlier_functions[-1].name
    words = (token.text.strip("'\"") for token in reversed(preceding) if token.kind != "other")
    return next(words, "")


def _javascript_tokens(text):
    kinds = {
        pygments_token.Name: "name",
        pygments_token.Number: "number",
        pygments_token.String: "string",
    }
    for start, category, word in JavascriptLexer().get_tokens_unprocessed(text):
        if word.strip() and category not in pygments_token.Comment:
            kind = next((kinds[parent] for parent in kinds if category in parent), "other")
            yield Token(kind, word, start)
