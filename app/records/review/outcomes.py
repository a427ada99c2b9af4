"""What came of each check in a campaign, so that the agency can tell which are worth asking."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby

from sqlalchemy import or_, select

from app.domain.balance.balance import BalanceKey
from app.domain.balance.results import ratio
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.revision import Origin
from app.domain.declarations.workflow import State
from app.records.database import Transaction
from app.records.errors import or_not_found
from app.records.policy import Permission, require
from app.records.roles import Actor
from app.records.tables.campaigns import Campaign
from app.records.tables.declarations import REVISION_JSON, Declaration, Revision


@dataclass(slots=True)
class WarningOutcome:
    """Of declarations, each counted once however many of its revisions had the warning."""

    changed: int = 0
    unchanged: int = 0
    """Approved with the figures that raised the warning."""
    undecided: int = 0
    corrected_g: int = 0

    @property
    def raised(self) -> int:
        return self.changed + self.unchanged + self.undecided

    @property
    def changed_pct(self) -> Fraction | None:
        return ratio(100 * self.changed, self.changed + self.unchanged)

    def add(self, corrected_g: int | None, state: State) -> None:
        if corrected_g is not None:
            self.changed += 1
            self.corrected_g += corrected_g
        elif state is State.APPROVED:
            self.unchanged += 1
        else:
            self.undecided += 1


@dataclass(frozen=True, slots=True)
class Outcomes:
    by_code: dict[str, WarningOutcome] = field(default_factory=lambda: defaultdict(WarningOutcome))
    of_any: WarningOutcome = field(default_factory=WarningOutcome)

    @property
    def ranked(self) -> list[tuple[str, WarningOutcome]]:
        return sorted(self.by_code.items(), key=lambda x: (-x[1].corrected_g, -x[1].raised, x[0]))


def check_outcomes(db: Transaction, actor: Actor, year: int) -> Outcomes:
    """Of the warnings that operators signed. Nobody was asked about imported figures."""
    require(actor, Permission.EDIT_THRESHOLDS)
    or_not_found(db.get(Campaign, year))
    outcomes = Outcomes()
    for state, signed in _signed_revisions(db, year):
        # By code, each balance that it was about, with the first revision that had it.
        flagged: dict[str, dict[BalanceKey | None, Assessment]] = defaultdict(dict)
        of_any: dict[BalanceKey | None, Assessment] = {}
        for assessment in signed:
            for code, key in _warned(assessment):
                flagged[code].setdefault(key, assessment)
                of_any.setdefault(key, assessment)
        for code, about in flagged.items():
            outcomes.by_code[code].add(_corrected_g(about, signed[-1]), state)
        if of_any:
            outcomes.of_any.add(_corrected_g(of_any, signed[-1]), state)
    return outcomes


def _signed_revisions(db: Transaction, year: int) -> Iterator[tuple[State, Sequence[Assessment]]]:
    query = (
        select(Declaration.id, Declaration.state, Revision.content_json)
        .join_from(Declaration, Revision)
        .where(Declaration.year == year, Revision.origin == Origin.SIGNED)
        .where(or_(Declaration.finding_codes != "", Declaration.latest_number > 1))
        .order_by(Declaration.id, Revision.number)
        .execution_options(yield_per=500)
    )
    for (_, state), rows in groupby(db.execute(query), key=lambda row: (row[0], row[1])):
        yield state, [REVISION_JSON.validate_json(row[2]).assessment for row in rows]


def _warned(assessment: Assessment) -> Iterator[tuple[str, BalanceKey | None]]:
    """`None` stands for the whole declaration."""
    keys = {remark.key: x.balance.key for x in assessment.balances for remark in x.remarks}
    return ((remark.finding.code, keys.get(remark.key)) for remark in assessment.warnings)


def _corrected_g(about: dict[BalanceKey | None, Assessment], latest: Assessment) -> int | None:
    """How far the emissions have moved since. None where no figure has changed."""
    if None in about:
        about = {None: about[None]}
    moves_g = []
    for key, flagged in about.items():
        (before, before_g), (after, after_g) = _figures(flagged, key), _figures(latest, key)
        if before != after:
            moves_g.append(abs(after_g - before_g))
    return sum(moves_g) if moves_g else None


def _figures(assessment: Assessment, key: BalanceKey | None) -> tuple[list[object], int]:
    """A balance that is no longer there may have been renamed, so its activity stands for it."""
    balances = assessment.balances
    if key is not None:
        balances = tuple(x for x in balances if x.balance.key == key) or tuple(
            x for x in balances if x.balance.snap == key.snap or len(balances) == 1
        )
    figures: list[object] = [
        (x.balance.flows_g, x.balance.stated_emissions_g, x.balance.production, x.balance.solids_g)
        for x in balances
    ]
    return figures, sum(each.results.emissions_g or 0 for each in balances)
