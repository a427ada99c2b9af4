"""Numbers as people write them. Forms and files share these rules, and neither guesses."""

import re
from decimal import Decimal
from enum import StrEnum

from app.domain.errors import InputError
from app.domain.messages import msg
from app.language.catalogue import Language
from app.language.marks import number_marks

DASHES = "-‐‑‒–—―−"
INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_LONGEST_NUMBER = 80
# Far beyond any quantity, and near enough that arithmetic stays quick.
_LARGEST_EXPONENT = 30


class DecimalMark(StrEnum):
    DOT = "dot"
    COMMA = "comma"


def _grammar(decimal_mark: str, other_mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[ '{other_mark}])\d{{3}}(?:(?P=gap)\d{{3}})*"
    plain = rf"(?:\d+(?:[{decimal_mark}]\d*)?|[{decimal_mark}]\d+)(?:[eE][+-]?\d{{1,3}})?"
    return re.compile(rf"[+-]?(?:{plain}|{grouped}(?:[{decimal_mark}]\d*)?)", re.ASCII)


_GRAMMARS = {DecimalMark.DOT: _grammar(".", ","), DecimalMark.COMMA: _grammar(",", ".")}
_TO_DIGITS = {
    DecimalMark.DOT: str.maketrans("", "", " ',"),
    DecimalMark.COMMA: str.maketrans(",", ".", " '."),
}
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("’ʼ", "'")
    | dict.fromkeys(INVISIBLE, "")
    | dict(zip("０１２３４５６７８９．，", "0123456789.,", strict=True))
)


def is_blank(text: str) -> bool:
    """A dash is how people write "nothing to declare"."""
    return not text.strip().strip(DASHES)


def possible_readings(text: str) -> dict[DecimalMark, Decimal]:
    """What `text` means under each decimal mark that it allows. It allows at least one."""
    readings = {}
    if len(text) <= _LONGEST_NUMBER:
        tidy = " ".join((text if text.isascii() else text.translate(_TYPOGRAPHY)).split())
        for mark, grammar in _GRAMMARS.items():
            if grammar.fullmatch(tidy):
                readings[mark] = Decimal(tidy.translate(_TO_DIGITS[mark])) or Decimal(0)
    if not readings:
        raise InputError(
            msg(
                "“{text}” is not a number. Write digits alone, such as 12500 or 12.5.",
                text=excerpt(text),
            )
        )
    for number in readings.values():
        if abs(number.adjusted()) > _LARGEST_EXPONENT:
            raise InputError(
                msg("“{text}” is too large or too small. Check the figure.", text=excerpt(text))
            )
    return readings


def read_typed_number(text: str, language: Language) -> Decimal | None:
    """Read a form field. The language only settles what `12,500` and `12.500` mean."""
    if is_blank(text):
        return None
    readings = possible_readings(text)
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    decimal, whole = sorted(readings.values(), key=Decimal.copy_abs)
    marks = number_marks(language)
    typed = "." if decimal == readings[DecimalMark.DOT] else ","
    if typed in marks:
        return decimal if typed == marks.decimal else whole
    # A mark that is not the language's own could be either: French keypads type a dot for
    # decimals, and French accounts print one between thousands.
    raise InputError(
        msg(
            "“{text}” can be read in two ways. Write {whole} or {decimal}.",
            text=text.strip(),
            whole=f"{whole:f}",
            decimal=f"{decimal.normalize():f}".replace(".", marks.decimal),
        )
    )


def without_unit(text: str, unit: str) -> str:
    """People repeat the unit that stands beside a field. Any other is left, to be refused."""
    figure = text.rstrip()
    if figure.lower().endswith(unit) and (figure := figure[: -len(unit)].rstrip())[-1:].isdecimal():
        return figure
    return text


def excerpt(text: str, longest: int = 40) -> str:
    """The start of what someone wrote, fit to quote on one line of a message."""
    start = text.strip()[: longest + 1]
    if not start.isprintable():
        start = "".join(char if char.isprintable() else " " for char in start)
    return start if len(start) <= longest else f"{start[:longest]}…"
