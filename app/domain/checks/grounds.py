"""What findings do to a verdict. A "met" that rests on a figure in question says so."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.domain.balance.balance import Balance, BalanceMethod, Route
from app.domain.balance.findings import Finding, Level
from app.domain.balance.flows import Flow
from app.domain.balance.limits.site_total import excess_g
from app.domain.balance.limits.summary import (
    is_met_on_total,
    with_grounds_in_question,
    with_substances_over,
)
from app.domain.balance.limits.verdicts import Ground, Judgement, RouteAssessment, Verdict
from app.domain.balance.worksheets.working import CellAddress
from app.domain.checks.limits import BREACH_CODES
from app.domain.reference.production_units import LimitUnit

_STATEMENTS = ("snap", "ied_activity", "ied_variant", "existing", "large_plant", "bat_sector")
_OF_FIELD: dict[str, Ground] = {
    **dict.fromkeys((*Flow, "emissions"), Ground.EMISSIONS),
    Flow.I2: Ground.REUSE,
    Flow.O1: Ground.WASTE_GAS,
    Flow.O3: Ground.RESIDUE,
    "solids": Ground.SOLIDS,
    **dict.fromkeys(("production", "production_unit", "vehicles"), Ground.PRODUCTION),
    **dict.fromkeys((*_STATEMENTS, "permitted_after_2020"), Ground.STATEMENTS),
    "installation": Ground.PERMIT,
}
_OF_SHEET = {"stacks": Ground.WASTE_GAS, "mix": Ground.WASTE_GAS, "substances": Ground.SUBSTANCES}
# These choose the limit itself, so even a note about them counts.
_CHOOSING = frozenset({Ground.STATEMENTS, Ground.PERMIT})
_SUBSTANCE_BREACH = "substance-limit-exceeded"


class Judged(NamedTuple):
    balance: Balance
    judgement: Judgement
    findings: Sequence[Finding]


def questioned_by(findings: Iterable[Finding]) -> set[Ground]:
    """A reason does not lift the question: nobody has checked it yet."""
    return {
        ground
        for each in findings
        if (ground := _subject(each)) and (each.level is not Level.NOTE or ground in _CHOOSING)
    }


def ground_of(field: str) -> Ground | None:
    if cell := CellAddress.of(field):
        return _OF_SHEET.get(cell.sheet, Ground.EMISSIONS)
    return _OF_FIELD.get(field)


def _subject(finding: Finding) -> Ground | None:
    """A breach, or a request for a figure that is missing, questions none that is given."""
    if finding.code in (*BREACH_CODES, _SUBSTANCE_BREACH):
        return None
    if finding.code == "duplicate-balance":
        return Ground.ACTIVITIES
    ground = ground_of(finding.field)
    return None if finding.code == "limit-not-judged" and ground is not Ground.PERMIT else ground


def allowance_ground(route: RouteAssessment) -> Ground | None:
    """The figure that the limit grows with, besides I1."""
    if route.unit in (LimitUnit.PERCENT, LimitUnit.PERCENT_OF_INPUT):
        return Ground.REUSE
    if route.unit is LimitUnit.KG:
        return None if route.from_permit else Ground.SOLIDS
    return Ground.SOLIDS if route.unit is LimitUnit.KG_PER_KG_SOLIDS else Ground.PRODUCTION


def in_light_of_findings(
    site: Sequence[Judged], of_whole: Sequence[Finding] = ()
) -> list[Judgement]:
    """The last word on a site's verdicts, once every finding is in. It is applied once."""
    if not any(each.judgement.standing.verdict for each in site) or not (
        of_whole or any(each.findings for each in site)
    ):
        return [each.judgement for each in site]
    doubted = [_about(line, site, of_whole) for line in site]
    of_total: set[Ground] = set()
    for line, grounds in zip(site, doubted, strict=True):
        usable = _usable(line.balance, line.judgement.routes)
        if usable and is_met_on_total(line.judgement.standing):
            of_total |= grounds & _rests_on(min(usable, key=excess_g), line.balance)
    if of_whole:
        of_total.add(Ground.ACTIVITIES)
    return [_qualified(*pair, _in_order(of_total)) for pair in zip(site, doubted, strict=True)]


def _about(line: Judged, site: Sequence[Judged], of_whole: Sequence[Finding]) -> set[Ground]:
    """Lines that are judged as one share their questions. So do those of one comparison."""
    balance, together = line.balance, line.judgement.standing.together_with
    grounds: set[Ground] = set()
    for other in site:
        is_same_item = other.balance.ied_activity == balance.ied_activity
        if other is line or (is_same_item and other.balance.installation in together):
            grounds |= questioned_by(other.findings)
        else:
            grounds |= questioned_by(x for x in other.findings if balance.key in x.covers)
    # A line that has gone would have counted towards the band.
    if any(x.expected and x.expected.ied_activity == balance.ied_activity for x in of_whole):
        grounds.add(Ground.ACTIVITIES)
    return grounds


def _rests_on(route: RouteAssessment, balance: Balance) -> set[Ground]:
    grounds = {Ground.EMISSIONS, Ground.SUBSTANCES, Ground.ACTIVITIES, *_CHOOSING}
    if allowance := allowance_ground(route):
        grounds.add(allowance)
    if route.route is Route.FUGITIVE or balance.method is BalanceMethod.DIRECT:
        grounds |= {Ground.WASTE_GAS, Ground.RESIDUE}
    # O5 may be worked out from the stacks' readings.
    if route.stacks or balance.flows_g.get(Flow.O5):
        grounds.add(Ground.WASTE_GAS)
    return grounds


def _qualified(line: Judged, doubted: set[Ground], of_total: tuple[Ground, ...]) -> Judgement:
    balance, (routes, standing), findings = line

    def marked(route: RouteAssessment) -> RouteAssessment:
        grounds = doubted & _rests_on(route, balance) if route.met else ()
        return replace(route, in_question=_in_order(grounds)) if grounds else route

    routes, levels = tuple(map(marked, routes)), tuple(map(marked, standing.bat_levels))
    ways = [each.in_question for each in _usable(balance, routes) if each.met]
    total = standing.site_total
    if total and total.verdict is Verdict.MET:
        total = replace(total, in_question=of_total)
        ways.append(of_total)
    # Routes are alternatives, so one that nothing questions is enough.
    of_annex = min(ways, key=len, default=())
    of_bat = min((each.in_question for each in levels if each.met), key=len, default=())
    standing = replace(standing, site_total=total, bat_levels=levels)
    if any(each.code == _SUBSTANCE_BREACH for each in findings):
        return Judgement(routes, with_substances_over(standing))
    return Judgement(routes, with_grounds_in_question(standing, _in_order({*of_annex, *of_bat})))


def _usable(balance: Balance, routes: Sequence[RouteAssessment]) -> list[RouteAssessment]:
    return [each for each in routes if balance.route in (None, each.route)]


def _in_order(grounds: Iterable[Ground]) -> tuple[Ground, ...]:
    return tuple(sorted(grounds, key=list(Ground).index))
