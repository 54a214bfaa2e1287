"""Boolean rules, as BoolNet and BooleanNet write them, read as their signed graph of regulation.

Each variable in a rule gives an arc to the rule's target, negative under an odd number of
negations. Rules are not simplified or evaluated.
"""

import re
from collections.abc import Iterator
from itertools import islice

from ..errors import CyclescopeError, quoted
from ..graphs.graph import Graph
from .assembly import Edge, assemble_objects
from .document import Document, Format, damaged
from .limits import check_nesting, check_tree_size

_NAME = r"\w[\w.:/+-]*+"
_HEADER = re.compile(r"targets\s*,\s*(factors|functions)(\s*,\s*probabilities)?", re.IGNORECASE)
_OTHER_HEADER = re.compile(r"\w+\s*,\s*(rule|function|formula|logic|expression)s?", re.IGNORECASE)
_RULE = re.compile(rf"(?:\d++:\s*+)?({_NAME})\s*+(?:,|\*?\s*+=)(.*)")
_START_STATE = re.compile(r"[\w\s=]+=\s*(True|False|Random)")
_TOKEN = re.compile(rf"{_NAME}|&&?|\|\|?|\S")
_OPERATOR = re.compile(r"[!&|]| (and|or|not|AND|OR|NOT) ")
_DELAY = re.compile(r"\[[^\[\]]*+\]")
_NOT, _JOINS = ("!", "~", "not"), ("&", "&&", "|", "||", "and", "or")
_CONSTANTS = ("true", "false")
_RISING, _FALLING, _EITHER = frozenset([1]), frozenset([-1]), frozenset([1, -1])
_FUNCTIONS = {
    **dict.fromkeys(("all", "any", "maj", "sumgt", "timeis", "timegt", "timelt"), _RISING),
    "sumlt": _FALLING,
    "sumis": _EITHER,
}


def _regulators(line: int, rule: str) -> Iterator[tuple[str, int]]:
    """Each variable with its sign. A probability after the rule reads as one more constant."""
    tokens = _TOKEN.findall(_DELAY.sub("", rule))
    enclosing, signs, wants_value = [_RISING], _RISING, True
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        word = token.lower()
        if wants_value and word in _NOT:
            signs = frozenset(-sign for sign in signs)
        elif wants_value and word in _FUNCTIONS and following == "(":
            signs = frozenset(sign * own for sign in signs for own in _FUNCTIONS[word])
        elif wants_value and token == "(":
            enclosing.append(signs)
            check_nesting(len(enclosing))
        elif wants_value and word not in _JOINS and re.match(r"\w", token):
            if word not in _CONSTANTS and not re.fullmatch(r"[\d.]+", token):
                yield from ((token, sign) for sign in sorted(signs, reverse=True))
            wants_value = False
        elif not wants_value and token == ")" and len(enclosing) > 1:
            enclosing.pop()
        elif not wants_value and word in (*_JOINS, ","):
            signs, wants_value = enclosing[-1], True
        else:
            raise damaged(line, f"{quoted(token)} cannot stand here in a Boolean rule")
    if wants_value or len(enclosing) > 1:
        raise damaged(line, "the Boolean rule breaks off")


def _read(document: Document) -> Graph:
    check_tree_size(len(document.data), "Boolean rules")
    targets: dict[str, None] = {}
    arcs: dict[tuple[str, str, int], None] = {}
    for number, raw in document.lines("#"):
        line = raw.partition("#")[0].strip()
        is_header = _HEADER.fullmatch(line) or (not targets and _OTHER_HEADER.fullmatch(line))
        if is_header or _START_STATE.fullmatch(line):
            continue
        rule = _RULE.fullmatch(line)
        if rule is None:
            raise damaged(number, "a Boolean rule is a name, a comma and an expression")
        targets[rule[1]] = None
        arcs |= {(name, rule[1], sign): None for name, sign in _regulators(number, rule[2])}
    vertices: dict[str, dict[str, str]] = {name: {} for name in (*targets, *(a[0] for a in arcs))}
    edges = [Edge(tail, head, {"sign": sign}) for tail, head, sign in arcs]
    document.note("Each variable in a rule has an arc to the rule's target, with a 'sign'.")
    return assemble_objects(document, vertices, edges, True)


def _recognises(document: Document) -> bool:
    """Without the header, an operator must join names that have rules of their own."""
    lines = [line.partition("#")[0].strip() for line in islice(document.first_lines("#"), 500)]
    if lines and _HEADER.fullmatch(lines[0]):
        return True
    matches = [_RULE.fullmatch(line) for line in lines if not _START_STATE.fullmatch(line)]
    rules = {match[1]: match[2] for match in matches if match}
    if not rules or len(rules) < len(matches) or _has_titles(lines):
        return False
    with_operators = [rule for rule in rules.values() if _OPERATOR.search(rule)]
    try:
        names = {name for rule in with_operators for name, _ in _regulators(0, rule)}
    except CyclescopeError:
        return False
    return 2 * len(names & rules.keys()) > len(names)


def _has_titles(lines: list[str]) -> bool:
    """Under titles, whose words never come again, 'b|c' is a list of names in a table."""
    first, rest = (set(re.findall(_NAME, text)) for text in (lines[0], " ".join(lines[1:])))
    is_negated = any(re.search(r"[!~]|\bnot ", line) for line in lines)
    is_plain = "," in lines[0] and len(first) > 1 and not _OTHER_HEADER.fullmatch(lines[0])
    return is_plain and first.isdisjoint(rest) and not is_negated


BOOLNET = Format("boolnet", "Boolean rules", ("bnet", "bn"), _read, _recognises, lambda _: True)
