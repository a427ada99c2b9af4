"""Figures that ease a limit and look too large, each with what it would be without the slip."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from app.domain.balance.balance import Balance
from app.domain.balance.flows import UNEMITTED_OUTPUTS, Flow
from app.domain.checks.context import CheckContext
from app.domain.checks.past import PastYear
from app.domain.messages import Mass, Message, Number, Param, msg
from app.domain.reference.production_units import ProductionUnit, read_production_unit

SOLIDS, PRODUCTION = "solids", "production"
_EASING = (Flow.I2, Flow.O1, Flow.O3, *UNEMITTED_OUTPUTS, SOLIDS, PRODUCTION)
# Solvent sent away for regeneration may go under either.
_COLLECTED = (Flow.O6, Flow.O8)
_SELLING_ITEMS = frozenset({None, 17, 18, 20})
# Masses stay whole grams until one is suspect, since fractions slow a large import by a sixth.
_Amount = int | Fraction


class _Bound(NamedTuple):
    most: Fraction
    """As a multiple of I1."""
    slip: int
    """The factor by which a figure above that is taken to be too large."""


# A figure within these is believed, as far as its size goes. They are this project's own.
_BOUNDS: dict[str, _Bound] = {
    Flow.I2: _Bound(Fraction(100), 1_000),
    Flow.O3: _Bound(Fraction(1, 4), 10),
    SOLIDS: _Bound(Fraction(50), 1_000),
}


class Suspect(NamedTuple):
    field: str
    amount: Fraction
    """In grams, or for production in its own unit."""
    likely: Fraction
    why: Message
    accepted_in: int | None = None
    """A year in which the authority accepted much the same figure."""
    may_be_right: bool = False
    """Then it is remarked on, and not asked about."""


def suspects_of(
    balance: Balance, before: PastYear | None, context: CheckContext
) -> Iterator[Suspect]:
    """One for each figure at most. `before` is the balance's last sound year."""
    used_g = balance.flows_g.get(Flow.I1, 0)
    if used_g <= 0:
        return
    for field in _EASING:
        amount = _amount(balance, field, balance)
        if amount <= 0:
            continue
        usual = _usual(field, balance, before)
        has_risen = (
            0 < usual < amount and Fraction(context.thresholds.slip_factor) * usual <= amount
        )
        if before and has_risen and not _has_changed_box(field, balance, before):
            earlier = shown(field, Fraction(_earlier(field, balance, before)))
            why = msg("In {year} it was {amount}.", year=before.year, amount=earlier)
            slip = 10 ** max(round(math.log10(amount / usual)), 1)
            yield Suspect(field, Fraction(amount), Fraction(amount, slip), why)
        elif found := _too_large(field, Fraction(amount), balance, context):
            is_known = before and usual and before.year in context.accepted
            yield found._replace(accepted_in=before.year) if before and is_known else found


def shown(field: str, amount: Fraction) -> Param:
    return Number(float(amount), 3) if field == PRODUCTION else Mass(round(amount))


def _amount(balance: Balance, field: str, in_units_of: Balance) -> _Amount:
    """0 where it is blank, or in a unit that cannot be compared."""
    if field == SOLIDS:
        return balance.solids_g or 0
    if isinstance(field, Flow):
        return balance.flows_g.get(field, 0)
    if not balance.production:
        return 0
    own, wanted = (read_production_unit(x.production_unit) for x in (balance, in_units_of))
    in_kg = {ProductionUnit.KG: 1, ProductionUnit.TONNE: 1_000}
    if own in in_kg and wanted in in_kg:
        return Fraction(balance.production) * in_kg[own] / in_kg[wanted]
    return Fraction(balance.production) if own == wanted else 0


def _earlier(field: str, balance: Balance, before: PastYear) -> _Amount:
    return sum(_amount(each, field, balance) for each in before.balances)


def _usual(field: str, balance: Balance, before: PastYear | None) -> _Amount:
    """The earlier figure, grown with I1. A plant that uses less solvent may make as much."""
    if before is None or (then_g := before.totals.purchased_g or 0) <= 0:
        return 0
    earlier, now_g = max(_earlier(field, balance, before), 0), balance.flows_g[Flow.I1]
    return Fraction(earlier * now_g, then_g) if now_g > then_g else earlier


def _has_changed_box(field: str, balance: Balance, before: PastYear) -> bool:
    """Whether most of its rise is what the other of O6 and O8 has lost."""
    if field not in _COLLECTED:
        return False
    rises = {x: _amount(balance, x, balance) - _usual(x, balance, before) for x in _COLLECTED}
    return 2 * sum(rises.values()) < rises[Flow(field)]


def _too_large(
    field: str, amount: Fraction, balance: Balance, context: CheckContext
) -> Suspect | None:
    used_g = balance.flows_g[Flow.I1]
    listed_g = context.listed_solids_g.get(balance.key) if field == SOLIDS else None
    if listed_g and amount >= Fraction(context.thresholds.slip_factor) * listed_g:
        why = msg("The products on the worksheet hold {amount}.", amount=Mass(listed_g))
        return Suspect(field, amount, Fraction(listed_g), why)
    if (bound := _BOUNDS.get(field)) and amount > bound.most * used_g:
        why = msg(
            "That is {times} times the solvent bought (I1), which is unusually much.",
            times=Number(float(amount / used_g), 2),
        )
        return Suspect(field, amount, amount / bound.slip, why)
    if field == Flow.O7 and balance.ied_activity not in _SELLING_ITEMS:
        why = msg("This activity seldom sells solvent, and what stays in a product goes in O3.")
        return Suspect(field, amount, Fraction(0), why)
    # Round figures agree by chance, and a contractor may well split a load in halves.
    is_twice = field == Flow.O8 and amount == balance.flows_g.get(Flow.O6)
    if is_twice and len(str(amount).rstrip("0")) > 2:
        why = msg("O6 is the same, and solvent that was sent away goes under only one of them.")
        return Suspect(field, amount, Fraction(0), why, may_be_right=True)
    return None
