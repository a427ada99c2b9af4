"""Work out the few kinds of formula that the official template uses for its totals."""

import math
import operator
from collections import deque
from collections.abc import Callable
from typing import Any, TypeAlias

from openpyxl.formula.tokenizer import Token, Tokenizer

from app.formats.annex_i.sheet import Value

Operand: TypeAlias = Value | list[Value]
"""A reference gives a list, even of one cell: SUM skips the text that it finds there."""
Lookup: TypeAlias = Callable[[str], list[Value]]

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_PRECEDENCE = (set(_COMPARISONS), {"+", "-"}, {"*", "/"})


class NotComputedError(Exception):
    """The formula is left to the spreadsheet program."""


def tokens_of(formula: str) -> list[Token]:
    return [token for token in Tokenizer(formula).items if token.type != Token.WSPACE]


def evaluate(formula: str, lookup: Lookup) -> Value:
    tokens = deque(tokens_of(formula))
    try:
        result = _single(_expression(tokens, lookup))
    except (ArithmeticError, IndexError, RecursionError) as error:
        raise NotComputedError from error
    if tokens or (isinstance(result, float) and not math.isfinite(result)):
        raise NotComputedError
    return 0.0 if result is None else result


def _expression(tokens: deque[Token], lookup: Lookup, level: int = 0) -> Operand:
    if level == len(_PRECEDENCE):
        return _term(tokens, lookup)
    left = _expression(tokens, lookup, level + 1)
    while tokens and tokens[0].type == Token.OP_IN and tokens[0].value in _PRECEDENCE[level]:
        sign = tokens.popleft().value
        right = _expression(tokens, lookup, level + 1)
        if sign in _COMPARISONS:
            left = _compare(sign, _single(left), _single(right))
        else:
            left = _ARITHMETIC[sign](_number(left), _number(right))
    return left


def _term(tokens: deque[Token], lookup: Lookup) -> Operand:
    token = tokens.popleft()
    if token.type == Token.OP_PRE:
        return _ARITHMETIC[token.value](0.0, _number(_term(tokens, lookup)))
    if token.subtype == Token.NUMBER:
        return float(token.value)
    if token.subtype == Token.TEXT:
        return str(token.value[1:-1]).replace('""', '"')
    if token.subtype == Token.RANGE:
        return lookup(token.value)
    if token.subtype != Token.OPEN:
        raise NotComputedError
    arguments = [_expression(tokens, lookup)]
    while (after := tokens.popleft()).subtype == Token.ARG:
        arguments.append(_expression(tokens, lookup))
    if after.subtype != Token.CLOSE:
        raise NotComputedError
    return _call(token.value.upper(), arguments)


def _call(opening: str, arguments: list[Operand]) -> Operand:
    match opening, arguments:
        case "(", [inner]:
            return inner
        case "SUM(", _:
            return math.fsum(number for argument in arguments for number in _numbers(argument))
        case "IF(", [bool(condition), then, otherwise]:
            return then if condition else otherwise
        case "AND(" | "OR(", _ if all(isinstance(argument, bool) for argument in arguments):
            return all(arguments) if opening == "AND(" else any(arguments)
    raise NotComputedError


def _compare(sign: str, left: Value, right: Value) -> bool:
    """As a spreadsheet does: case is ignored, and any text is above any number."""
    blank = "" if isinstance(left, str) or isinstance(right, str) else 0.0

    def ranked(value: Value) -> tuple[int, Value]:
        value = blank if value is None else value
        if isinstance(value, str):
            return 1, value.casefold()
        return 2 * isinstance(value, bool), value

    return _COMPARISONS[sign](ranked(left), ranked(right))


def _numbers(operand: Operand) -> list[float]:
    if isinstance(operand, list):
        return [value for value in operand if isinstance(value, float)]
    return [_number(operand)]


def _number(operand: Operand) -> float:
    value = _single(operand)
    if isinstance(value, str):
        raise NotComputedError
    return float(value or 0)


def _single(operand: Operand) -> Value:
    if not isinstance(operand, list):
        return operand
    if len(operand) > 1:
        raise NotComputedError
    return operand[0] if operand else None
