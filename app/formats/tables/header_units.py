"""The unit that a header or a cell shows."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from app.domain.errors import InputError
from app.domain.quantities import MassUnit
from app.domain.reference.units import FactorUnit, Unit, parse_factor_unit, parse_unit
from app.formats.tables.words import SIGNS, Word, squashed, words_of

_MASSES = {"units.kg": MassUnit.KG, "units.t": MassUnit.TONNE}
_SCALES = {"units.thousand": 10**3, "units.million": 10**6}
_PER = ("/", "per", "par", "pro")
_YEAR_WORDS = ("a", "an", "annee", "y", "yr", "year", "annum", "jahr", "ano", "anno", "jaar", "rok")
_TIMES = re.compile(r"h|hr|hours?|heures?|stunden?|day|jour|tag|pieces?")


@dataclass(frozen=True, slots=True)
class MassWords:
    unit: MassUnit | None
    is_other: bool
    """They name some other unit, or a rate."""
    rest: list[Word]


def yearly(words: list[Word]) -> list[Word]:
    """Less "per year", which every figure is, and the "in" before a unit."""
    texts = ["", *(word.text for word in words), ""]
    return _without(
        words,
        {
            index
            for index, (before, text, after) in enumerate(zip(texts, texts[1:], texts[2:]))  # noqa: B905
            if (text in _PER and after in _YEAR_WORDS)
            or (before in _PER and text in _YEAR_WORDS)
            or (text in ("in", "en") and after and "units" in words[index + 1].senses)
        },
    )


def mass_words(words: list[Word]) -> MassWords:
    words = yearly(words)
    units, is_other, taken = set(), False, set()
    for index, word in enumerate(words):
        if found := word.senses & _MASSES.keys():
            units.add(_MASSES[min(found)])
            taken.add(index)
            # "I1 / kg" is how a scientist writes a unit, but "kg/h" and "per t" are rates.
            before, after = words[:index][-1:], words[index + 1 : index + 2]
            is_other |= any(each.text in _PER[1:] for each in before)
            is_other |= any(each.text in _PER for each in after)
        elif "units" in word.senses and "units.counted" not in word.senses:
            # A description may speak of running hours.
            is_rate = index > 0 and words[index - 1].text in _PER
            if is_rate or not _TIMES.fullmatch(word.text):
                is_other = True
                taken.add(index)
    unit = next(iter(units)) if len(units) == 1 else None
    return MassWords(unit, is_other or len(units) > 1, _without(words, taken))


@lru_cache(maxsize=1024)
def mass_unit(text: str) -> MassUnit | None:
    """`kg` or `t` in any usual spelling, such as `Tonnes` or `kg de solvant/an`."""
    found = mass_words(words_of(text))
    is_plain = all(word.senses & {"grammar.neutral", "grammar.of"} for word in found.rest)
    return found.unit if is_plain and not found.is_other else None


@lru_cache(maxsize=1024)
def names_a_unit(text: str) -> bool:
    words = [word for word in words_of(text[:80]) if word.text not in SIGNS]
    is_money = len(words) == 1 and "about.cost" in words[0].senses and len(words[0].text) < 5
    return is_money or (
        any("units" in word.senses for word in words)
        and all(word.senses & {"units", "grammar"} or len(word.text) == 1 for word in words)
    )


def scale_of(words: list[Word]) -> tuple[int, list[Word]]:
    """1000 for "in thousands", and the other words."""
    scale, taken = 1, set()
    for index, word in enumerate(words):
        if found := word.senses & _SCALES.keys():
            scale *= _SCALES[min(found)]
            taken.add(index)
    return scale, _without(words, taken)


def is_scaled(unit: str) -> bool:
    """As "thousand persons" is, and "kt"."""
    words = words_of(unit)
    return scale_of(words)[0] != 1 or any(word.text in ("kt", "gg", "mt") for word in words)


@lru_cache(maxsize=1024)
def unit_key(text: str) -> str:
    """The same for "Nm³/h" and "en Nm3 / h"."""
    return squashed(yearly(words_of(text)))


@lru_cache(maxsize=1024)
def known_unit(text: str) -> Unit | FactorUnit | None:
    for parse in (parse_unit, parse_factor_unit):
        try:
            return parse(text)
        except InputError:
            continue
    return None


def same_unit(one: str, other: str) -> bool:
    """ "t" agrees with "tonnes of paint", and "%" with "% of product"."""
    first, second = known_unit(one), known_unit(other)
    if isinstance(first, Unit) and isinstance(second, Unit):
        return first.size == second.size and (first.fits(second) or second.fits(first))
    if isinstance(first, FactorUnit) and isinstance(second, FactorUnit):
        return _ratio(first) == _ratio(second)
    return unit_key(one) == unit_key(other) or (one[:1] == other[:1] == "%")


def _ratio(unit: FactorUnit) -> tuple[object, ...]:
    size = unit.scale * unit.numerator.size / unit.denominator.size
    return size, unit.numerator.dimension, unit.denominator.dimension


def _without(words: list[Word], positions: set[int]) -> list[Word]:
    """A bracket or comma before a word that goes passes to the next one."""
    kept, opens = [], ""
    for index, word in enumerate(words):
        if index in positions:
            opens = word.opens or opens
        else:
            kept.append(replace(word, opens=opens) if opens and not word.opens else word)
            opens = ""
    return kept
