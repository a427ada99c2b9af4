"""Judge the words beside a quantity's name: its description, or what makes it something else.

A description has a head, as in "Solvent destroyed", and then clauses, as in "in the oxidiser that
we fitted". Every word of a head must be known. A long clause is the writer's own, but for
the words that would change the figure's meaning.
"""

import re
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from app.formats.tables.words import CODE, SIGNS, Word, taken_apart

_SHORTEST_FREE_CLAUSE = 4
_PARTICIPLE = re.compile(r"\w{3,}(?:ed|ing|ees?|ant)|taken|given|drawn")
_OPENERS = frozenset(("grammar.clause", "grammar.towards", "grammar.basis", "grammar.without"))
_NEVER_A_BASIS = frozenset(("about.period", "about.plan", "doubtful.period"))
_TIME = re.compile(r"year|annee|jahre?s?|ano|anno|jaar|roku?|period[eo]?s?|exercice|ejercicio")
_COUNTED = re.compile(r"counted|comptee?s?|gezahlte?|contad[oa]s?|contat[aeio]|geteld")
_SOLVENT = re.compile(r"solv|dis+olv|lose|losungs|oplos|(?:nm)?voc|cov")
MIXTURE = (
    r"(?:paint|ink|glue|coating|adhesive|varnish|lacquer|primer|topcoat|basecoat|hardener|resin|"
    r"peinture|encre|colle|vernis|lack|lacke|farbe|klebstoff)s?"
)
_IN_MIXTURES = re.compile(
    rf"\b(?:{_SOLVENT.pattern})\w* (?:conten\w+ |contained )?(?:in|from|dans|des) (?:the |les )?"
    rf"(?:{MIXTURE}|(?:thinner|cleaner|product|diluant|produit)s?)\b"
)
_WEIGHTS = ("weight", "poids", "gewicht", "peso")
_BEFORE_A_UNIT = ("in", "en", "per", "par", "pro")


@dataclass(frozen=True, slots=True)
class Objection:
    about: str | None = None
    """The word that makes the column something else, such as "efficiency"."""
    unknown: str | None = None


def judge(words: list[Word], name: str, *, is_named: bool = False) -> Objection:
    """`is_named` is for a name that describes itself, as "emissions" does and "O5" does not."""
    own = f"own.{name.partition('.')[0]}"
    words = taken_apart(words)
    is_own = is_named or any(
        own in word.senses and "grammar.without" not in before.senses
        for before, word in pairwise([Word(""), *words])
    )
    if own == "own.I1":
        words = _with_stock_terms(words)
        is_own = is_own or bool(_IN_MIXTURES.search(" ".join(word.text for word in words)))
    is_worked_out = any(word.senses & {"grammar.basis", "grammar.without"} for word in words)
    unknown = None
    for word, clause in zip(words, _clauses(words, own), strict=True):
        senses = word.senses
        if own in senses or word.text in SIGNS:
            continue
        is_loose = is_worked_out or (not is_named and _may_describe(word, words, own))
        if "about" in senses and not clause and not (is_own and is_loose):
            return Objection(about=word.text)
        is_heeded = not word.is_nearby or senses & {"doubtful.gross", "doubtful.period"}
        is_a_flows = name == "emissions" and _is_only_a_flows(word) and not is_worked_out
        if is_heeded and (is_a_flows or not _fits(word, clause, is_own)):
            unknown = unknown or word.text
    return Objection(
        unknown=unknown
        or _loose_end(words)
        or _which_time(words)
        or _counted_in(words)
        or _gross_weight(words, own)
    )


def _may_describe(word: Word, words: list[Word], own: str) -> bool:
    """Beside a flow's own words it may tell how the figure came about, so it is asked.

    So it is with "emission control", "98 % efficiency" and "concentration x flow".
    """
    if word.senses & {"about.efficiency", "about.rate"}:
        return any(each.text == "x" or each.text.isdecimal() for each in words)
    return "about.remark" in word.senses or (own == "own.I1" and "about.stock" in word.senses)


def _with_stock_terms(words: list[Word]) -> list[Word]:
    """I1 is "purchases + opening stock − closing stock", where a dash is no mere dash."""
    found = {sense for word in words for sense in word.senses}
    is_sum = any(word.text == "+" for word in words) or "about.rate" in found
    if not is_sum or not found >= {"own.I1", "about.stock"}:
        return words
    return [replace(word, text="plus") if word.text in ("+", "-") else word for word in words]


def _is_only_a_flows(word: Word) -> bool:
    """Emissions that are "captured" or "destroyed" are one output, and not the total."""
    is_common = word.senses & {"grammar", "own.any", "own.I1"}
    return "own" in word.senses and not is_common


@dataclass(slots=True)
class _Clause:
    is_free: bool
    after: frozenset[str]
    """The senses of the words that have opened it so far."""


def _clauses(words: list[Word], own: str) -> list[_Clause | None]:
    """The clause that each word is in, or `None` in a head."""
    found: list[_Clause | None] = []
    clause = outer = None
    has_noun = has_own = False
    for position, word in enumerate(words):
        left = _words_left(words, position)
        if word.opens == "(":
            clause, outer = None, clause
        elif word.opens == ")":
            clause = outer if left > 2 else None
        elif (word.opens in (",", ".") or word.text == "-") and left <= 2:
            clause = None
        opener = word.senses & _OPENERS
        if word.text == "+" or (word.text == "-" and clause):
            opener = frozenset(("grammar.basis",))
        is_long = left >= _SHORTEST_FREE_CLAUSE
        # A further sentence is advice on how to work the figure out.
        if word.opens == "." and is_long and has_own:
            opener |= {"grammar.basis"}
        is_verb = has_own and is_long and not word.senses and _PARTICIPLE.fullmatch(word.text)
        if clause and opener:
            clause = _Clause(clause.is_free or "grammar.towards" in opener, clause.after | opener)
        elif not clause and has_noun and (opener or is_verb):
            clause = _Clause(is_long or "grammar.towards" in opener, opener)
        has_own = has_own or own in word.senses
        has_noun = has_noun or has_own or (len(word.text) > 3 and "grammar.neutral" in word.senses)
        found.append(clause)
    return found


def _words_left(words: list[Word], position: int) -> int:
    """To the end of the header, or of the bracket that the word is in."""
    count = 0
    for word in words[position : position + 2 * _SHORTEST_FREE_CLAUSE]:
        if count and words[position].is_bracketed and word.opens in ("(", ")"):
            break
        count += word.text not in SIGNS
    return count


def _fits(word: Word, clause: _Clause | None, is_own: bool) -> bool:
    senses = word.senses
    if not is_own:
        return bool(senses & {"grammar.neutral", "grammar.of"}) or word.text in _BEFORE_A_UNIT
    if clause is None:
        return bool(senses & {"grammar", "own"}) and not senses & {"about", "doubtful"}
    if senses & _NEVER_A_BASIS:
        return False
    if "doubtful.gross" in senses:
        return "grammar.without" in clause.after or "grammar.towards" in clause.after
    if "about" in senses:
        return bool(clause.after & {"grammar.basis", "grammar.without"})
    return (
        clause.is_free
        or (bool(senses) and "doubtful" not in senses)
        or bool(CODE.fullmatch(word.text))
    )


def _which_time(words: list[Word]) -> str | None:
    """An unknown word beside "year" or "period" may say that it is another, in any language."""
    for at, word in enumerate(words):
        if _TIME.fullmatch(word.text) and not word.is_nearby:
            # English puts it first, and goes on with its sentence afterwards.
            after = [] if word.text in ("year", "period", "periods") else words[at + 1 :]
            for each in (*words[:at][-1:], *takewhile(_is_same_phrase, after)):
                if not (each.senses or each.text in SIGNS or CODE.fullmatch(each.text)):
                    return each.text
    return None


def _is_same_phrase(word: Word) -> bool:
    return not (word.opens or word.senses & _OPENERS or word.text in SIGNS)


def _counted_in(words: list[Word]) -> str | None:
    """What is counted "in drums" has that word for its unit, however long the clause."""
    for at, (before, word) in enumerate(pairwise(words), 1):
        if before.text in ("in", "en") and not (word.senses or CODE.fullmatch(word.text)):
            around = words[max(at - 2, 0) : at + 2]
            if not word.is_nearby and any(_COUNTED.fullmatch(each.text) for each in around):
                return word.text
    return None


def _gross_weight(words: list[Word], own: str) -> str | None:
    """The "total weight" of waste, or "coatings bought", is not that of the solvent in them."""
    texts = [word.text for word in words]
    if own not in ("own.I1", "own.O6", "own.O7") or any(map(_SOLVENT.match, texts)):
        return None
    goods = (x.text for x in words if "own.kind" in x.senses and re.fullmatch(MIXTURE, x.text))
    if (found := next(goods, None)) or own == "own.I1":
        return found
    is_whole = any("rows.total" in w.senses for w in words) and any(own in w.senses for w in words)
    return next((text for text in texts if is_whole and text in _WEIGHTS), None)


def _loose_end(words: list[Word]) -> str | None:
    """A last word where a unit would stand: "in tuny", "per car", or the German "to"."""
    if not words or (last := words[-1]).is_nearby:
        return None
    before = words[-2].text if len(words) > 1 else ""
    if before in _BEFORE_A_UNIT and not last.senses and not CODE.fullmatch(last.text):
        return last.text
    if (
        before in ("per", "pro")
        and "own.O8" not in last.senses
        and not re.fullmatch(r"year|annum|jahr|anno", last.text)
    ):
        return last.text
    return last.text if last.text == "to" else None
