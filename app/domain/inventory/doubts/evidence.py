"""What doubts are raised from, besides the year's own figures. It is frozen with an inventory."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from app.domain.balance.balance import SiteBalance
from app.domain.balance.findings import Finding, Level
from app.domain.balance.results import compute_results
from app.domain.inventory.account import AbsenceState, Answer, Doubt
from app.domain.inventory.peers import Peers
from app.domain.inventory.reported import BalanceKind, CountedBalance, SectorSums
from app.domain.inventory.results import Inventory, SectorResult
from app.domain.inventory.summing import counted_balance
from app.domain.messages import Message

UNIT_SLIP = "unit-slip"
_DROPPED = "activity-missing"


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteWarning:
    kind: BalanceKind
    """That of the balance which it is about."""
    code: str
    message: Message
    impact_g: int
    reason: str | None = None
    expected: tuple[CountedBalance, ...] = ()
    """The site's balances without the impact, where the check has said what they would be."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FlaggedSite:
    """A counted declaration with warnings about its size, trend or unit."""

    facility_id: str
    name: str | None = None
    declaration_id: int | None = None
    warnings: tuple[SiteWarning, ...]
    filed: tuple[CountedBalance, ...]
    earlier: tuple[CountedBalance, ...] = ()
    """Its latest earlier year."""
    approval: str | None = None
    """The inspector's reason for approving it."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Outstanding:
    """The declarations that would count once they are filed and approved."""

    waiting: tuple[SectorSums, ...] = ()
    replaced: tuple[SectorSums, ...] = ()
    """What counts today of the declarations whose corrections are waiting."""
    absent_waiting: tuple[str, ...] = ()
    absent_due: tuple[str, ...] = ()
    """The absent sites that must file and have not."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    before: Inventory | None = None
    """The latest earlier year that has figures."""
    flagged: tuple[FlaggedSite, ...] = ()
    outstanding: Outstanding = Outstanding()
    answers: tuple[Answer, ...] = ()
    anchor_doubts: tuple[tuple[int, Doubt], ...] = ()
    """Those of the figures that a splice rests on, each with its year."""
    peers: Peers | None = None
    """The other countries that a reviewer sets the year beside."""
    country: str | None = None
    """Its code, once the portal is set up."""
    areas_population: int | None = None
    """The people of the register's areas, which may be only a part of the country."""


def as_baseline(inventory: Inventory) -> Inventory:
    """Without what no later year is compared with, and without the names of sites."""
    sectors = tuple(
        replace(each, steps=(), warnings=(), absences=(), interval=None, missing_t=_absent_t(each))
        for each in inventory.sectors
    )
    return replace(inventory, sectors=sectors, left_out=(), cross_checks=())


def _absent_t(sector: SectorResult) -> float:
    missing = (x.emissions_t for x in sector.absences if x.state is AbsenceState.MISSING)
    return sum(missing) * sector.scaled_by


def site_warnings(
    findings: Iterable[tuple[CountedBalance, Finding, str | None]], filed: Sequence[CountedBalance]
) -> tuple[SiteWarning, ...]:
    """From each finding, with the balance that it is on and the operator's reason."""
    warnings = []
    for balance, finding, reason in findings:
        about = [balance]
        if finding.code == _DROPPED:
            # A whole activity that is dropped is an absence. This is one of its installations.
            about = [row for row in filed if row.snap == finding.covers[0].snap][:1]
        if _is_about_size(finding):
            warnings += [
                SiteWarning(
                    kind=row.kind,
                    code=finding.code,
                    message=finding.message,
                    impact_g=finding.impact_g or 0,
                    reason=reason,
                    expected=_expected(balance, finding, filed),
                )
                for row in about
            ]
    return tuple(warnings)


def _expected(
    balance: CountedBalance, finding: Finding, filed: Sequence[CountedBalance]
) -> tuple[CountedBalance, ...]:
    if finding.expected is None or compute_results(finding.expected).emissions_g is None:
        return ()
    site = SiteBalance(facility_id=balance.facility_id, year=balance.year, balance=finding.expected)
    others = (row for row in filed if row is not balance or finding.code == _DROPPED)
    return (*others, counted_balance(site))


def latest_before(rows: Iterable[CountedBalance], year: int) -> tuple[CountedBalance, ...]:
    earlier = [row for row in rows if row.year < year]
    last = max((row.year for row in earlier), default=None)
    return tuple(row for row in earlier if row.year == last)


def _is_about_size(finding: Finding) -> bool:
    return finding.level is Level.WARNING and (
        finding.code.startswith("trend-") or finding.code in (UNIT_SLIP, "outlier-size", _DROPPED)
    )
