"""Search text whatever its case and accents, alike on both databases.

SQLite folds ASCII alone, and PostgreSQL no accents without an extension. So sites keep a folded
copy of their text. Elsewhere the word that is sought becomes a pattern in which each letter stands
for all of its forms, which is many times slower.
"""

import re
from collections import defaultdict
from functools import cache, reduce
from itertools import chain
from typing import Any

from sqlalchemy import ColumnElement, SQLColumnExpression, func, or_
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement

from app.domain.reference.names import fold

# Latin, Greek and Cyrillic letters, and the typographic apostrophe.
_SIGNS = (range(0x41, 0x530), range(0x1E00, 0x2000), (0x2019,))
# A company number as it is printed. It is stored without the marks.
_GROUPED_NUMBER = re.compile(r"[A-Za-z]*\d*(?:[-.]\d+){2,}")
_ACCENTS = "[\u0300-\u036f]*"


class _Holds(FunctionElement[bool]):
    """Of a text, a word, and that word as a GLOB pattern. LIKE takes up to twice as long."""

    inherit_cache = True


@compiles(_Holds)
def _on_sqlite(element: _Holds, compiler: SQLCompiler, **options: Any) -> str:
    text, _, pattern = element.clauses
    return f"{compiler.process(text, **options)} GLOB {compiler.process(pattern, **options)}"


@compiles(_Holds, "postgresql")
def _on_postgresql(element: _Holds, compiler: SQLCompiler, **options: Any) -> str:
    text, word, _ = element.clauses
    return f"strpos({compiler.process(text, **options)}, {compiler.process(word, **options)}) > 0"


def contains(folded: SQLColumnExpression[str | None], word: str) -> ColumnElement[bool]:
    patterns = {each: re.sub(r"[*?\[]", r"[\g<0>]", each) for each in _spellings(word)}
    return or_(
        *(_Holds(folded, x, f"*{glob}*").as_comparison(1, 2) for x, glob in patterns.items())
    )


def triples_of(word: str) -> list[list[str]]:
    """A text that holds the word, cut after every third letter, has all of one of these lists.

    There are none where that cannot be said: a short word may fill no triple, and a database may
    count an accented letter as several.
    """
    first, *others = _spellings(word)
    if others or len(first) < 5 or not first.isascii() or "|" in first:
        return []
    return [re.findall("...", first[shift:], re.DOTALL) for shift in range(3)]


def mentions(word: str, *columns: SQLColumnExpression[str | None]) -> ColumnElement[bool]:
    texts: list[ColumnElement[str]] = [func.coalesce(column, "") for column in columns]
    pattern = "|".join(map(_pattern, _spellings(word)))
    return reduce(lambda left, right: left + "\n" + right, texts).regexp_match(pattern)


def _spellings(word: str) -> list[str]:
    """Folding leaves œ and æ, which few keyboards have, and published text is stored folded."""
    spellings = {fold(word)}
    if _GROUPED_NUMBER.fullmatch(word):
        spellings.add(re.sub(r"[-.]", "", fold(word)))
    for joined, apart in (("œ", "oe"), ("æ", "ae")):
        for each in tuple(spellings):
            spellings |= {each.replace(joined, apart), each.replace(apart, joined)}
    return sorted(spellings)


def _pattern(letters: str) -> str:
    parts = []
    while letters:
        first, pair = letters[0], letters[:2]
        if len(pair) == 2 and pair in _forms():
            # As “ss” is for ß.
            parts.append(f"(?:{_any_form(pair)}|{_any_form(first)}{_any_form(pair[1])})")
            letters = letters[2:]
        else:
            parts.append(_any_form(first))
            letters = letters[1:]
    return "".join(parts)


def _any_form(letters: str) -> str:
    forms = _forms().get(letters)
    return f"[{forms}]{_ACCENTS}" if forms else re.escape(letters)


@cache
def _forms() -> dict[str, str]:
    forms: dict[str, str] = defaultdict(str, {"'": "'"})
    for sign in map(chr, chain(*_SIGNS)):
        if (sign.isalpha() or sign == "’") and (folded := fold(sign)):
            forms[folded] += sign
    return dict(forms)
