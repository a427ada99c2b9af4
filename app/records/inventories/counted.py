"""The balances that count, and the sector that a plan puts each of them in."""

from collections import defaultdict
from itertools import product
from typing import Any

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Select,
    SQLColumnExpression,
    and_,
    case,
    cast,
    func,
    or_,
    select,
)

from app.domain.inventory.placement import Placement
from app.domain.inventory.reported import Exclusion
from app.domain.reference.nomenclature import snap_activities
from app.records.tables.declarations import COUNTED_BALANCE, Declaration, RevisionBalance

Query = Select[*tuple[Any, ...]]

COUNTED_COLUMNS = (
    *(Declaration.facility_id, Declaration.year, RevisionBalance.snap),
    *(RevisionBalance.ied_activity, RevisionBalance.totals_only, RevisionBalance.purchased_g),
    *(RevisionBalance.collected_g, RevisionBalance.emissions_g),
)
"""Named as the fields of a `CountedBalance`."""

# Stand for no item of the Directive, and for any that the plan does not name.
_NO_ITEM, _OTHER_ITEM = -1, -2


def counted(year: int, *columns: SQLColumnExpression[Any]) -> Query:
    """Of each declaration's approved revision, unless the agency has set it aside."""
    return (
        select(*columns)
        .select_from(Declaration)
        .join(RevisionBalance, COUNTED_BALANCE)
        .where(Declaration.year == year)
    )


def sector_of(placement: Placement) -> ColumnElement[str]:
    """`Placement.place` in SQL, written from its answers so that the rule has one home."""
    balance, plain, branches = RevisionBalance, [], []
    for snap in snap_activities():
        places = _places(placement, snap)
        if set(places) == {snap}:
            plain.append(snap)
            continue
        *others, usual = sorted(places, key=lambda place: (len(places[place]), place))
        items = placement.items_named(snap)
        rare = [(_any_of(items, places[place]), place) for place in others]
        branches.append((balance.snap == snap, case(*rare, else_=usual) if rare else usual))
    return case(
        (balance.snap.in_(plain), balance.snap), *branches, else_=Exclusion.NO_ACTIVITY.value
    )


def _places(placement: Placement, snap: str) -> dict[str, list[tuple[int, bool, bool]]]:
    places = defaultdict(list)
    items = (_NO_ITEM, _OTHER_ITEM, *placement.items_named(snap))
    for item, totals_only, has_input in product(items, (False, True), (False, True)):
        place = placement.place(
            snap=snap,
            ied_activity=None if item == _NO_ITEM else item,
            totals_only=totals_only,
            has_input=has_input,
        )
        places[str(place)].append((item, totals_only, has_input))
    return places


def _any_of(
    named_items: tuple[int, ...], kinds: list[tuple[int, bool, bool]]
) -> ColumnElement[bool]:
    balance = RevisionBalance
    item = func.coalesce(balance.ied_activity, _NO_ITEM)
    return or_(
        *(
            and_(
                balance.purchased_g.is_not(None) if has_input else balance.purchased_g.is_(None),
                balance.totals_only == totals_only,
                item.not_in((_NO_ITEM, *named_items)) if number == _OTHER_ITEM else item == number,
            )
            for number, totals_only, has_input in kinds
        )
    )


def _total(grams: SQLColumnExpression[Any]) -> ColumnElement[int]:
    return cast(func.coalesce(func.sum(grams), 0), BigInteger)


def sum_columns(sector: ColumnElement[str]) -> tuple[ColumnElement[Any], ...]:
    """Named as the totals of a `SectorSums`, for a query that groups by `sector`."""
    balance = RevisionBalance
    return (
        sector.label("sector"),
        func.count().label("balances"),
        func.count(balance.declaration_id.distinct()).label("facilities"),
        _total(balance.purchased_g).label("purchased_g"),
        _total(balance.emissions_g).label("emissions_g"),
        (func.count() - func.count(balance.purchased_g)).label("balances_without_input"),
        _total(case((~balance.totals_only, balance.purchased_g))).label("full_purchased_g"),
        _total(case((~balance.totals_only, balance.collected_g))).label("collected_g"),
    )
