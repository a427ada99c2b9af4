"""Gather what the checks need to know about a site's year.

This runs on every pause in typing. One query reads the stored texts each time, and only their
parsing is kept, under the text itself, so nothing can go stale in any process.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    SQLColumnExpression,
    Text,
    bindparam,
    case,
    cast,
    func,
    literal_column,
    select,
)

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.permits import PermitLimits
from app.domain.balance.results import compute_results
from app.domain.checks.context import Acceptance, CheckContext, Waiver
from app.domain.checks.thresholds import DEFAULT_THRESHOLDS
from app.records.database import Transaction
from app.records.statements import Lines
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import (
    BALANCE_JSON,
    COUNTED_BALANCE,
    Declaration,
    RevisionBalance,
)
from app.records.tables.review import Permit, WaiverRequest
from app.records.tables.transfers import sold_since


def _word(text: str) -> ColumnElement[str]:
    """Written into the statement, as each bound value is work at every run."""
    return literal_column(f"'{text}'", Text)


def _lines(*columns: SQLColumnExpression[Any]) -> ColumnElement[str]:
    """Rows as one text. Only the last column may hold a space, and JSON holds no line break."""
    line: ColumnElement[str]
    line, *words = [func.coalesce(cast(each, Text), _word("")) for each in columns]
    for word in words:
        line = line + _word(" ") + word
    return Lines(line)


def _rows(text: str | None, columns: int) -> list[list[str]]:
    """What `_lines` wrote, in the order of its first two columns, which are numbers."""
    rows = [line.split(" ", columns - 1) for line in text.split("\n")] if text else []
    return sorted(rows, key=lambda row: (int(row[0]), int(row[1] or 0)))


_ACCEPTANCE = case(
    (Declaration.accepted_number.is_distinct_from(Declaration.counted_number), _word("none")),
    (Declaration.vouched, _word(Acceptance.VOUCHED.name)),
    else_=_word(Acceptance.APPROVED.name),
)
_OWNER = case((sold_since(Declaration), _word("sold")), else_=_word("own"))
_HISTORY = (
    select(
        _lines(
            Declaration.year, RevisionBalance.position, _OWNER, _ACCEPTANCE, RevisionBalance.balance
        )
    )
    .select_from(Declaration)
    .outerjoin(RevisionBalance, COUNTED_BALANCE)
    .where(Declaration.year < bindparam("year"), Declaration.counted_number.is_not(None))
)
_HISTORIES = (
    _HISTORY.add_columns(Declaration.facility_id)
    .where(Declaration.facility_id.in_(bindparam("facility_ids", expanding=True)))
    .group_by(Declaration.facility_id)
)
_REVISIONS = select(
    _lines(RevisionBalance.number, RevisionBalance.position, RevisionBalance.balance)
).where(RevisionBalance.declaration_id == bindparam("declaration_id"))
_PERMITS = (
    select(Permit.facility_id, Permit.balance_key, Permit.limits)
    .where(Permit.first_year <= bindparam("year"))
    .order_by(Permit.first_year, Permit.id)
)
_OWN_PERMITS = _PERMITS.where(Permit.facility_id == bindparam("facility_id"))
_WAIVERS = select(WaiverRequest.balance, WaiverRequest.finding).where(
    WaiverRequest.declaration_id == bindparam("declaration_id"), WaiverRequest.granted.is_(True)
)
_CONTEXT = select(
    *(
        select(column).where(Campaign.year == bindparam("year")).scalar_subquery()
        for column in (Campaign.thresholds, Campaign.peers)
    ),
    _HISTORY.where(Declaration.facility_id == bindparam("facility_id")).scalar_subquery(),
    _REVISIONS.scalar_subquery(),
    _OWN_PERMITS.exists(),
    _WAIVERS.exists(),
)
_MOST_SITES_KEPT = 512
_Permits = dict[str, dict[BalanceKey, PermitLimits]]


class EarlierYears(NamedTuple):
    balances: dict[int, tuple[Balance, ...]]
    """Those that count. A nil return has none."""
    accepted: dict[int, Acceptance]


def earlier_histories(
    db: Transaction, facility_ids: Sequence[str], year: int
) -> dict[str, EarlierYears]:
    rows = db.execute(_HISTORIES, {"facility_ids": facility_ids, "year": year})
    texts = {facility_id: text for text, facility_id in rows}
    return {each: _history_from(texts.get(each)) for each in facility_ids}


def revisions_of(db: Transaction, declaration_id: int) -> dict[int, tuple[Balance, ...]]:
    return _revisions_from(db.scalar(_REVISIONS, {"declaration_id": declaration_id}))


def permits_of(db: Transaction, facility_ids: Sequence[str], year: int) -> _Permits:
    query = _PERMITS.where(Permit.facility_id.in_(facility_ids))
    return _in_force(db.execute(query, {"year": year}))


def _in_force(rows: Iterable[Any]) -> _Permits:
    """An installation's later permit takes the place of its earlier one."""
    permits: _Permits = defaultdict(dict)
    for facility_id, key, limits in rows:
        permits[facility_id][key] = limits
    return permits


def _history_from(text: str | None) -> EarlierYears:
    earlier = history, accepted = EarlierYears({}, {})
    for digits, _, owner, acceptance, json in _rows(text, 5):
        history.setdefault(year := int(digits), ())
        if json:
            balance = BALANCE_JSON.validate_json(json)
            history[year] += (emissions_alone(balance) if owner == "sold" else balance,)
        if acceptance != "none":
            accepted[year] = Acceptance[acceptance]
    return earlier


_kept_history_from = lru_cache(_MOST_SITES_KEPT)(_history_from)


@lru_cache(_MOST_SITES_KEPT)
def _revisions_from(text: str | None) -> dict[int, tuple[Balance, ...]]:
    """The newest first."""
    revisions: dict[int, tuple[Balance, ...]] = defaultdict(tuple)
    for number, _, json in _rows(text, 3):
        revisions[int(number)] += (BALANCE_JSON.validate_json(json),)
    return dict(reversed(revisions.items()))


def emissions_alone(balance: Balance) -> Balance:
    """A former operator's inputs are its secret, and must not show in its successor's findings."""
    return Balance(
        snap=balance.snap,
        ied_activity=balance.ied_activity,
        installation=balance.installation,
        stated_emissions_g=compute_results(balance).emissions_g,
    )


def check_context(db: Transaction, declaration: Declaration) -> CheckContext:
    facility_id, year = declaration.facility_id, declaration.year
    names = {"facility_id": facility_id, "year": year, "declaration_id": declaration.id}
    db.flush()
    found: Sequence[Any] = db.connection().execute(_CONTEXT, names).one()
    thresholds, peers, history, revisions, has_permits, has_waivers = found
    permits = _in_force(db.execute(_OWN_PERMITS, names) if has_permits else ())
    waivers: dict[BalanceKey, tuple[Waiver, ...]] = defaultdict(tuple)
    for balance, finding in db.execute(_WAIVERS, names) if has_waivers else ():
        waivers[balance.key] += (Waiver(finding.code, finding.basis),)
    earlier = _kept_history_from(history)
    return CheckContext(
        year=year,
        nace=declaration.facility.nace,
        history=earlier.balances,
        revisions=_revisions_from(revisions),
        accepted=earlier.accepted,
        peers=peers,
        thresholds=thresholds or DEFAULT_THRESHOLDS,
        permits=permits[facility_id],
        waivers=dict(waivers),
    )
