"""A header as a list of words, and what each word can mean."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

CODE = re.compile(r"[io][1-9](?:\.\d)?")
SIGNS = frozenset("+-=/")

_LONGEST_ENDING = 6
_ENDING = re.compile(
    r"[aeiouy]{0,2}[cdlmnrstx]?[aeiouy]{0,2}[mnrs]?|(?:[ai]?t|c|z)?ion(?:s|e[ns]?|i)?|e?ments?"
    r"|ings?|ung(?:en)?|ant(?:e?s?)|ow|[ai]n[aey]|ych|ach|ami|ej|ial|ly|al(?:ly|es?)"
)
_SHORTEST_PART = 3
# Cyrillic and Greek capitals that look like I and O.
_LOOKALIKE = re.compile(r"(?<![^\W\d_])[ОΟІΙ](?=[ /.]?[1-9])")
_RAISED_MARK = re.compile(r"(?<![m⁻])[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾?|⁻¹|[⁽*†‡]")
_REWRITES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"[‐‑‒–—―−]", "-"),
        (r"(?<=[1-9]) ?[(\[] ?- ?[)\]]", " (unitless) "),
        (r"_(?![1-9](?!\d))", " "),
        (r"\b(?:non|not)[ -](?:capt|canalis)\w+", "uncaptured"),
        (r"(?<=[a-z]) ?\+ ?/ ?- ?(?=[a-z])", " plus "),
        (r"\b(?:no|niet|nicht)[ -](?:captur|afgevang|gefasst)\w+", "uncaptured"),
        (r"\bstill bottoms\b", "sludge"),
        (
            r"\b(?:make[ -]up|in[ -]house|carry[ -]over|top[ -]up)\b",
            lambda match: re.sub(r"\W", "", match[0]),
        ),
        (r"\bas an? fraction\b", "as a proportion"),
        (
            r"\b(with|avec|mit|con|met) (?:the |l['’])?(?:water|eau|wasser|agua|acqua)\b",
            r"\1 watery",
        ),
        (r"\bpoint[ -]sources?\b", "stack"),
        (r"\b(?:by|par|durch|per|por) dif+eren[cz]\w*", "calculated"),
        (r"(?<=[a-z]) ?× ?(?=[a-z])", " x "),
        (r"\bcalcul prevu\b", "calcul"),
        (r"\b([io][1-9])([a-su-z])\b", r"\1 \2\2"),
        (r"\(s\)|\b(?:19|20)\d\d/\d{1,3}/(?:eu|ue|ec|ce|eg)\b", ""),
        (r"\be\. ?g\b\.?|\bi\. ?e\b\.?|\bz\. ?b\b\.?|\bp(?:\.|ar) ?ex(?:emple)?\b\.?", " eg "),
        (r"\b(?:[ny]|year|annee|jahr) ?- ?[1-9]\b", " previous "),
        (r"\b(?:last|past) year|\byear before|\ban(?:nee)? (?:dernier|passe)e?", " previous "),
        (r"\b[ny] ?\+ ?[1-9]\b|\bnext year", " forecast "),
        (r"\b(?:\d\d?[/.-]){1,2}((?:19|20)\d\d)\b|\b((?:19|20)\d\d)(?:-\d\d){2}\b", r" dated \1\2"),
        (r"\b[0-3]?\d/[01]?\d(?:/\d\d)?\b", " dated "),
        (r"(?<![^\W_])([io])(?:[ /._-]|\((?=\d\)))?([1-9])(?:[._](\d))?(?!\d)\)??", r" \1\2§\3 "),
        (r"[(\[][1-9][)\]]", " "),
        (r"(?<=\w)-(?=\w)(?![io]\d)", " "),
        (r"\bre (?=us|cycl)", "re"),
        (r"\b(?:[ld]|nell|dell|all)['’]", lambda match: "de " if match[0][0] == "d" else "le "),
        (r"['’]s\b", ""),
        (r"\b(?:x ?)?1[ ,.']?000\b", " 1000 "),
        (r"\b(an|a|y|yr) 1\b", r"\1"),
        (r"\b((?:kg|t) ?)(?:eq ?)?c\b", " kgc "),
        (r"(?<=[^\W\d])((?:19|20)\d\d)\b", r" \1"),
    )
)
_SYMBOLS = str.maketrans(
    {
        "%": " pct ",
        "‰": " pct ",
        "€": " eur ",
        "$": " usd ",
        "£": " gbp ",
        "¥": " usd ",
        "&": " and ",
        "œ": "oe",
        "#": " nb ",
        "±": " uncertainty ",
    }
)
_PIECE = re.compile(r"[io]\d§\d?|[^\W_]+|[()\[\],;:+=/\n-]|\.(?= )|(?<!\w)\?")
_YEAR = re.compile(r"(?:19|20|21)\d\d")


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    opens: str = ""
    """The bracket, comma or full stop before it."""
    is_bracketed: bool = False
    is_nearby: bool = False
    """It is from a cell beside the header, which need not be about this column."""

    @property
    def senses(self) -> frozenset[str]:
        return senses(self.text)

    @property
    def year(self) -> int | None:
        return int(self.text) if _YEAR.fullmatch(self.text) else None


def words_of(header: str, *, is_nearby: bool = False) -> list[Word]:
    text = _LOOKALIKE.sub(lambda match: "O" if match[0] in "ОΟ" else "I", header)
    text = re.sub(r"(?<=[^\W\d]) ?± ?(?=[^\W\d]{4})", " plus ", text)
    text = re.sub(r"(?<=[a-z])(?=[IO]\d)", " ", _RAISED_MARK.sub(" ", text))
    letters = unicodedata.normalize("NFKD", text.translate(_SYMBOLS).casefold())
    text = "".join(
        " currency " if unicodedata.category(char) == "Sc" else char
        for char in letters
        if not unicodedata.combining(char)
    )
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    words, opens, depth = [], "", 0
    for piece in _PIECE.findall(text):
        if piece in "([":
            opens, depth = "(", depth + 1
        elif piece in ")]":
            opens, depth = ")", max(depth - 1, 0)
        elif piece in ",;:.\n":
            opens = "." if piece == "." else opens or ","
        else:
            words.append(Word(piece.rstrip("§").replace("§", "."), opens, depth > 0, is_nearby))
            opens = ""
    return words


def as_written(word: str, header: str) -> str:
    """With its accents and capitals, as the person will look for it."""
    pieces = re.findall(r"[^\W_]+", header)
    return next((each for each in pieces if word in (w.text for w in words_of(each))), word)


def squashed(words: list[Word]) -> str:
    """For comparing names, in which spaces and signs do not matter."""
    return "".join(word.text for word in words if word.text not in SIGNS)


def taken_apart(words: list[Word]) -> list[Word]:
    """German writes "Abfallkosten" for "waste cost"."""
    return [
        Word(part, "" if position else word.opens, word.is_bracketed, word.is_nearby)
        for word in words
        for position, part in enumerate(_parts(word.text))
    ]


def _parts(text: str) -> tuple[str, ...]:
    if len(text) < 40 and not senses(text):
        for cut in range(_SHORTEST_PART + 1, len(text) - _SHORTEST_PART):
            if senses(text[:cut]) and senses(text[cut:]):
                return text[:cut], text[cut:]
    return (text,)


@lru_cache(maxsize=4096)
def senses(text: str) -> frozenset[str]:
    """Such as `own.O6` and `about.cost`, with the bare `own` and `about` beside them."""
    entries = _vocabulary()
    found = set(entries.get(text, ()))
    # "Tonnes" is no form of another word, nor "stock" of "stocké".
    if not any(sense.startswith(("about.", "units.")) for sense in found):
        for cut in range(max(len(text) - _LONGEST_ENDING, 1), len(text) + 1):
            # A word that warns is heeded whatever its ending. One that vouches needs a true one.
            found.update(
                sense
                for sense in entries.get(f"{text[:cut]}*", ())
                if _ENDING.fullmatch(text[cut:]) or sense.startswith(("about.", "doubtful."))
            )
    return frozenset(found | {sense.partition(".")[0] for sense in found})


def spellings(sense: str) -> list[str]:
    return [word for word, found in _vocabulary().items() if sense in found]


@cache
def _vocabulary() -> dict[str, list[str]]:
    data = tomllib.loads(Path(__file__).with_name("header_words.toml").read_text(encoding="utf-8"))
    entries = defaultdict(list)
    for group, lists in data.items():
        for name, text in lists.items():
            for word in text.split():
                entries[word].append(f"{group}.{name}")
    return dict(entries)
