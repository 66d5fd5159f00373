"""A formula as a tree of calls, which can be changed and written out again with nothing else altered."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

TEXT = r'"(?:[^"]|"")*"'
QUOTED = r"'(?:[^']|'')+'"
BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]"
_CELL = r"\$?[A-Za-z]{1,3}\$?\d+"
AREA = rf"(?:{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?\d+:\$?\d+)(?![\w.(\[!?\\])"
ERROR = r"#(?:N/A|DIV/0!|NAME\?|GETTING_DATA|[A-Z]+!)"
NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

_SOURCE = rf"(?:(?:{QUOTED}|(?:\[[^\]]*\])?[\w.]*(?::[\w.]+)?)!)?"
_NAME = r"(?:[^\W\d]|\\)[\w.\\?]*"
_TOKEN = re.compile(
    rf"(?P<operator><>|<=|>=|[-+*/^&=<>%:@])|(?P<comma>,)|(?P<close>\))|(?P<space>\s+)|(?P<text>{TEXT})|"
    rf"(?P<open>(?:(?![\w.]*:){_SOURCE}{_NAME})?\()|(?P<error>{_SOURCE}{ERROR}(?:{AREA})?)|"
    rf"(?P<logical>(?i:TRUE|FALSE)(?![\w.!\[]))|"
    rf"(?P<reference>{_SOURCE}(?:{AREA}|{_NAME}(?:{BRACKETS})?)|{BRACKETS})|(?P<number>{NUMBER})|"
    rf'(?P<array>\{{(?:{TEXT}|[^"{{}}])*\}})|(?P<spill>#)'
)
_PREFIXES = re.compile(r"^(_XLDUDF_|_XL[A-Z]*\.)+")  # the first is xlwings Lite's


@dataclass(frozen=True)
class Atom:
    """`kind` is the name of a group in `_TOKEN`. A defined name is a "reference" too."""

    text: str
    kind: str


@dataclass(frozen=True, eq=False)
class Call:
    """A function call, or with no `head` a pair of brackets. `head` is the name as written, with any prefix."""

    head: str
    arguments: "list[Expression]"

    @property
    def source(self) -> str:
        """The add-in or workbook that the call names, as in [1]!NAME."""
        return self.head.rpartition("!")[0]

    @cached_property
    def name(self) -> str:
        return _PREFIXES.sub("", self.head.rpartition("!")[2].upper())


Expression = list[Atom | Call]


class FormulaError(Exception):
    """A formula cannot be read, or cannot be evaluated without Excel. The message completes "it ..."."""


def parse(text: str) -> Expression:
    stack, end = [Call("", [[]])], 0
    while token := _TOKEN.match(text, end):
        kind, end, current = token.lastgroup or "", token.end(), stack[-1].arguments[-1]
        if kind == "open":
            stack.append(Call(token[0][:-1], [[]]))
            current.append(stack[-1])
        elif kind == "close":
            if len(stack) == 1:
                raise FormulaError("cannot be read")
            stack.pop()
        elif kind == "comma" and len(stack) > 1:
            stack[-1].arguments.append([])
        else:
            current.append(Atom(token[0], kind))
    if end < len(text) or len(stack) > 1:
        raise FormulaError("cannot be read")
    return stack[0].arguments[0]


def render(expression: Expression, replace: Callable[[Atom | Call], str | None] = lambda _: None) -> str:
    """The formula's text, with each node for which `replace` gives text swapped for that."""
    pieces = []
    for node in expression:
        text = replace(node)
        if text is None and isinstance(node, Call):
            text = f"{node.head}({','.join(render(argument, replace) for argument in node.arguments)})"
        pieces.append(node.text if text is None and isinstance(node, Atom) else text or "")
    return "".join(pieces)


def text_literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def walk(expression: Expression) -> Iterator[Atom | Call]:
    for node in expression:
        yield node
        if isinstance(node, Call):
            for argument in node.arguments:
                yield from walk(argument)


def significant(expression: Expression) -> Expression:
    """The nodes that are not white space."""
    return [node for node in expression if isinstance(node, Call) or node.kind != "space"]
