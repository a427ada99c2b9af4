"""A stored message as people read it: names before codes, and estimates rounded.

What is stored and hashed keeps its codes and digits, as do the JSON, the tables and the terminal.
Each rule here goes by the names of a message's placeholders, and gives new values for some.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from app.domain.inventory.account import Doubt
from app.domain.inventory.working import Step
from app.domain.messages import Listing, Mass, Message, Number, Param, plural
from app.domain.quantities import GRAMS_PER_TONNE
from app.domain.reference.nomenclature import code_name
from app.language.estimates import Estimates, significant
from app.language.units import grams_per
from app.language.wording import Wording

_Rule = Callable[[Message], dict[str, Param]]

# A register id or a person's words can look like a code, so only these placeholders are read.
_HOLDING_CODES = {
    *("nfr", "row", "categories", "snap", "snaps", "codes", "reach"),
    *("sector", "sectors", "other", "others"),
}
_MOST_SITES_NAMED = 3
# A mass under this name is what sites declared.
_DECLARED = "reported"
_LEAST_SHARE_G = GRAMS_PER_TONNE / 1000


def named(message: Message, site_names: Mapping[str, str] | None = None) -> Message:
    """Its sectors and categories, and the first of its sites. `site_names` are by register id."""
    return _reworded(message, lambda each: _codes(each) | _sites(each, site_names or {}))


def named_steps(steps: Iterable[Step]) -> list[Step]:
    return [replace(each, label=named(each.label)) for each in steps]


def first_listed(reason: Message) -> list[str]:
    """The ids whose names `named` shows."""
    return [each for each in _listed_sites(reason)[:_MOST_SITES_NAMED] if isinstance(each, str)]


def rounded(message: Message, wording: Wording) -> Message:
    return _reworded(message, partial(_figures, wording=wording))


def rounded_doubt(doubt: Doubt, wording: Wording) -> Message:
    """A doubt about one site quotes what it declared, and so keeps every digit."""
    return doubt.message if doubt.code == "site-in-doubt" else rounded(doubt.message, wording)


def _reworded(message: Message, rule: _Rule) -> Message:
    """The rule reaches the messages within it too."""

    def within(param: Param) -> Param:
        if isinstance(param, Listing):
            return replace(param, items=tuple(map(within, param.items)))
        return _reworded(param, rule) if isinstance(param, Message) else param

    inner = replace(message, params={name: within(x) for name, x in message.params.items()})
    return replace(inner, params=inner.params | rule(inner))


def _codes(message: Message) -> dict[str, Param]:
    def with_name(param: Param) -> Param:
        if isinstance(param, Listing):
            return replace(param, items=tuple(map(with_name, param.items)))
        return code_name(param) if isinstance(param, str) else param

    return {name: with_name(x) for name, x in message.params.items() if name in _HOLDING_CODES}


def _listed_sites(message: Message) -> tuple[Param, ...]:
    listed = message.params.get("sites")
    return listed.items if isinstance(listed, Listing) else ()


def _sites(message: Message, names: Mapping[str, str]) -> dict[str, Param]:
    """The largest few come first. A page links to them all."""
    first, listed = first_listed(message), _listed_sites(message)
    if names.keys().isdisjoint(first):
        return {}
    shown: list[Param] = [f"{names[x]} ({x})" if x in names else x for x in first]
    counts = (x.params["count"] if isinstance(x, Message) else 1 for x in listed[len(first) :])
    if others := sum(x for x in counts if isinstance(x, int)):
        shown.append(plural("{count} other", "{count} others", others))
    return {"sites": Listing(tuple(shown))}


def _figures(message: Message, wording: Wording) -> dict[str, Param]:
    """Its estimates and factors by the one rule, unless two that differ would read alike."""
    shown = _masses(message, wording) | _factors(message, wording)
    return {} if len(set(shown.values())) < len({message.params[x] for x in shown}) else shown


def _masses(message: Message, wording: Wording) -> dict[str, Param]:
    amounts_t = {
        name: each.grams / GRAMS_PER_TONNE
        for name, each in message.params.items()
        if isinstance(each, Mass) and name != _DECLARED
    }
    # Figures that are compared share a unit: tonnes, unless another suits them all.
    scales = {Estimates.suiting(wording, [each]) for each in amounts_t.values()}
    is_shared = len(scales) == 1 and _DECLARED not in message.params
    scale = scales.pop() if is_shared else Estimates(wording)
    return {name: scale.with_unit(each) for name, each in amounts_t.items()}


def _factors(message: Message, wording: Wording) -> dict[str, Param]:
    unit = message.params.get("unit")
    # A series' figures and unit are as the agency typed them.
    if not isinstance(unit, str) or not unit.startswith("g/") or "series" in message.params:
        return {}
    factors_g = {name: x.number for name, x in message.params.items() if isinstance(x, Number)}
    shown, per_unit = grams_per(wording, unit.removeprefix("g/")), 1.0
    if unit == "g/t" and not any(0 < each < _LEAST_SHARE_G for each in factors_g.values()):
        shown, per_unit = "%", GRAMS_PER_TONNE / 100
    figures = {name: significant(wording, each / per_unit) for name, each in factors_g.items()}
    return {"unit": shown, **figures}
