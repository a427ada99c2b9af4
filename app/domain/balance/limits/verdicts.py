"""What is said of a balance's limits. A revision stores it, and never works it out again."""

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from app.domain.balance.balance import Route
from app.domain.messages import Labelled, Listing, Message, Number, msg
from app.domain.reference.production_units import LimitUnit

# No hourly mean may exceed a waste-gas limit by more than this. A run stands for an hourly mean.
PEAK_FACTOR = Fraction(3, 2)


class Verdict(Labelled):
    MET = "met", msg("Met")
    NOT_MET = "not-met", msg("Not met")
    NOT_JUDGED = "not-judged", msg("Not judged")

    @classmethod
    def of(cls, met: bool) -> "Verdict":
        return cls.MET if met else cls.NOT_MET


class Ground(StrEnum):
    """A kind of figure that a verdict can rest on."""

    EMISSIONS = "emissions"
    REUSE = "reuse"
    WASTE_GAS = "waste-gas"
    RESIDUE = "residue"
    SOLIDS = "solids"
    PRODUCTION = "production"
    SUBSTANCES = "substances"
    STATEMENTS = "statements"
    PERMIT = "permit"
    ACTIVITIES = "activities"


_GROUND_LABELS = {
    Ground.EMISSIONS: msg("the flows that give the emissions"),
    Ground.REUSE: msg("the solvent reused (I2)"),
    Ground.WASTE_GAS: msg("the waste gases (O1)"),
    Ground.RESIDUE: msg("the solvent left in the product (O3)"),
    Ground.SOLIDS: msg("the solids"),
    Ground.PRODUCTION: msg("the production"),
    Ground.SUBSTANCES: msg("the hazardous substances"),
    Ground.STATEMENTS: msg("what is said of the plant"),
    Ground.PERMIT: msg("the permit"),
    Ground.ACTIVITIES: msg("the list of the site's activities"),
}
MET_IN_QUESTION = msg("Met, on figures in question")


def question_about(grounds: tuple[Ground, ...]) -> Message:
    return msg(
        "What is met rests on figures that the checks question: {figures}.",
        figures=Listing(tuple(_GROUND_LABELS[each] for each in grounds)),
    )


def _decimals(margin: float) -> int:
    """Enough of them that a figure just off its limit does not print as equal to it."""
    return max(2, min(9, -math.floor(math.log10(abs(margin))))) if margin else 2


@dataclass(frozen=True, slots=True, kw_only=True)
class StackAssessment:
    name: str
    verdict: Verdict
    limit: float
    mean: float | None
    """`None` while the readings cannot be put in the limit's unit."""
    peak: float | None = None
    """The highest run, where that and not the mean exceeds the limit."""
    unit: Message
    note: Message | None = None
    """Why it is not judged, or not met though its mean is within the limit."""
    over_g: int = 0
    """What it would have to emit less in the year, at the same flow of gas."""
    over_if_drying_g: int = 0
    """The same against the lower limit, while it is not stated which of the two holds."""

    @property
    def label(self) -> Message:
        return msg("Waste gas: {stack}", stack=self.name)

    @property
    def worst(self) -> float:
        return self.peak or self.mean or 0

    @property
    def worst_limit(self) -> float:
        return float(self.limit * PEAK_FACTOR) if self.peak else self.limit

    def figure(self, value: float) -> Message:
        decimals = _decimals(self.limit - (self.mean or 0))
        return msg("{amount} {unit}", amount=Number(value, decimals), unit=self.unit)


@dataclass(frozen=True, slots=True, kw_only=True)
class RouteAssessment:
    route: Route
    limit: float
    actual: float
    unit: LimitUnit
    met: bool
    """Of the figure and of every stack. Decided on exact figures, before they became floats."""
    margin: float
    """The limit less the actual figure, in `unit`: below zero when the limit is exceeded."""
    source: Message
    from_permit: bool = False
    notes: tuple[Message, ...] = ()
    over_g: int | None = None
    """The emissions above the limit, below zero for room to spare. Stacks have their own."""
    stacks: tuple[StackAssessment, ...] = ()
    stacks_unlisted: bool = False
    """It has a waste-gas limit too, and some line gives no reading to hold against it."""
    in_question: tuple[Ground, ...] = ()
    """It is met, and rests on these, which a finding questions."""

    @property
    def label(self) -> Message:
        return self.route.label

    @property
    def verdict(self) -> Verdict:
        return Verdict.MET if self.met else Verdict.NOT_MET

    @property
    def outcome(self) -> Message:
        if self.in_question and self.stacks_unlisted:
            return msg("Met, on figures in question, waste gas not judged")
        if self.in_question:
            return MET_IN_QUESTION
        if self.met and self.stacks_unlisted:
            return msg("Met, waste gas not judged")
        return self.verdict.label

    @property
    def figure_label(self) -> Message:
        return msg("Fugitive emissions") if self.route is Route.FUGITIVE else msg("Total emissions")

    @property
    def figure_is_over(self) -> bool:
        return self.margin < 0 or (not self.met and bool(self.over_g and self.over_g > 0))

    @property
    def stacks_over(self) -> list[StackAssessment]:
        return [stack for stack in self.stacks if stack.verdict is Verdict.NOT_MET]

    def figure(self, value: float) -> Message:
        """The limit, the actual figure or the margin, with its unit."""
        amount = Number(value, _decimals(self.margin))
        return msg("{amount} {unit}", amount=amount, unit=self.unit.label)


@dataclass(frozen=True, slots=True)
class UnjudgedRoute:
    """A route that has a limit, and the figure that is missing to judge it."""

    route: Route
    field: str
    reason: Message
    in_doubt: bool = False
    """The figures that are given point to a breach."""
    stacks: tuple[StackAssessment, ...] = ()
    source: Message | None = None
    """Of the limit, once a stack has been held against it."""

    @property
    def label(self) -> Message:
        return self.route.label

    @property
    def stacks_over(self) -> list[StackAssessment]:
        return [stack for stack in self.stacks if stack.verdict is Verdict.NOT_MET]

    @property
    def verdict(self) -> Verdict:
        """One stack over its limit fails the route, whatever the missing figure is."""
        return Verdict.NOT_MET if self.stacks and self.stacks_over else Verdict.NOT_JUDGED


Outcome: TypeAlias = RouteAssessment | UnjudgedRoute


def bat_label(route: Outcome) -> Message:
    return msg("BAT level: {route}", route=route.label)


@dataclass(frozen=True, slots=True, kw_only=True)
class SiteTotal:
    """Article 59(6): several activities may comply on the sum of their emissions."""

    verdict: Verdict
    emissions_g: int | None = None
    allowed_g: int | None = None
    explanation: Message
    in_question: tuple[Ground, ...] = ()

    @property
    def outcome(self) -> Message:
        return MET_IN_QUESTION if self.in_question else self.verdict.label

    @property
    def label(self) -> Message:
        return msg("All activities together")

    @property
    def source(self) -> Message:
        return msg("Directive 2010/75/EU, Article 59(6)")


@dataclass(frozen=True, slots=True, kw_only=True)
class LimitStanding:
    """All of the verdict but the judged routes of Annex VII. Empty in a revision of 1.0.0."""

    verdict: Verdict | None = None
    """Under the strictest rule that is known to apply. `None` where no limit does."""
    summary: Message | None = None
    band: Message | None = None
    """The band of consumption that applies, or why none does."""
    consumption_g: int | None = None
    """The site's, for this item, which chose the band."""
    together_with: tuple[str, ...] = ()
    """The names of the other lines whose figures are added to this one's."""
    unjudged: tuple[UnjudgedRoute, ...] = ()
    site_total: SiteTotal | None = None
    is_large: bool = False
    bat_levels: tuple[RouteAssessment, ...] = ()
    bat_unjudged: tuple[UnjudgedRoute, ...] = ()
    in_question: tuple[Ground, ...] = ()
    """What the summary says is met rests on these, which a finding questions."""


class Judgement(NamedTuple):
    routes: tuple[RouteAssessment, ...] = ()
    standing: LimitStanding = LimitStanding()

    @property
    def outcomes(self) -> list[Outcome]:
        return [*self.routes, *self.standing.unjudged]

    @property
    def bat_outcomes(self) -> list[Outcome]:
        return [*self.standing.bat_levels, *self.standing.bat_unjudged]


NO_LIMITS = Judgement()
