"""What one balance must cut, and where it stands after the measures that its operator tries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.limits.site import judge_site
from app.domain.balance.limits.trials import (
    CutMeasure,
    SolventSource,
    largest_sources,
    try_measures,
)
from app.domain.balance.limits.verdicts import (
    Outcome,
    RouteAssessment,
    Verdict,
    bat_label,
)
from app.domain.balance.worksheets.stack_readings import stack_readings
from app.domain.checks.grounds import Judged, in_light_of_findings
from app.domain.checks.limits import contradicts_itself
from app.domain.declarations.assessment import AssessedBalance, Assessment
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_KG


@dataclass(frozen=True, slots=True)
class Cut:
    route: Message
    of_what: Message
    grams: int

    @property
    def whole_kg(self) -> int:
        """Rounded up, so that cutting this much is enough."""
        return -(-self.grams // GRAMS_PER_KG)


def cuts_of(assessed: AssessedBalance) -> list[Cut]:
    """The kilograms by which each way of complying is missed."""
    judgement = assessed.judgement
    cuts = [cut for each in judgement.outcomes for cut in _on_route(each, each.label)]
    total = assessed.standing.site_total
    if cuts and total and total.verdict is Verdict.NOT_MET:
        over_g = (total.emissions_g or 0) - (total.allowed_g or 0)
        cuts.append(Cut(total.label, msg("Emissions of any of the site's activities"), over_g))
    for each in judgement.bat_outcomes:
        cuts += _on_route(each, bat_label(each))
    return cuts


def _on_route(route: Outcome, label: Message) -> Iterator[Cut]:
    if isinstance(route, RouteAssessment) and route.figure_is_over and route.over_g:
        yield Cut(label, route.figure_label, route.over_g)
    for stack in route.stacks:
        if stack.verdict is Verdict.NOT_MET and stack.over_g:
            yield Cut(label, stack.label, stack.over_g)
        if stack.over_if_drying_g:
            of_what = msg("{stack}, in all, if its gas is from drying", stack=stack.label)
            yield Cut(label, of_what, stack.over_if_drying_g)


@dataclass(frozen=True, slots=True)
class CutTrial:
    assessed: AssessedBalance
    """As it would be."""
    measures: list[CutMeasure]


def sources_of(assessed: AssessedBalance) -> list[SolventSource]:
    """None while the products do not give I1, as when a figure of a draft cannot be read."""
    return largest_sources(assessed.worked, assessed.worksheets) if assessed.results.input_g else []


def run_trial(
    assessment: Assessment, position: int, figures: Mapping[str, Decimal], *, year: int
) -> CutTrial:
    """The site's other balances stay as they are, and count towards the band and the total."""
    lines = list(map(_line, assessment.balances))
    now, line = assessment.balances[position], lines[position]
    if now.standing.bat_levels or now.standing.bat_unjudged:
        # A plant is large by its capacity, which using less solvent does not lower.
        line = replace(line, balance=replace(line.balance, large_plant=True))
    line, measures = try_measures(line, sources_of(now), figures)
    lines[position] = line
    site = [
        Judged(each.balance, judgement, [remark.finding for remark in each.remarks])
        for each, judgement in zip(assessment.balances, judge_site(lines, year=year), strict=True)
    ]
    of_whole = [remark.finding for remark in assessment.remarks]
    routes, standing = in_light_of_findings(site, of_whole)[position]
    assessed = AssessedBalance(
        balance=line.balance, results=line.results, limits=routes, standing=standing
    )
    return CutTrial(assessed, measures)


def _line(assessed: AssessedBalance) -> SiteLine:
    stacks = stack_readings(assessed.worksheets) if assessed.worksheets else ()
    has_errors = contradicts_itself(assessed.balance, (x.finding for x in assessed.remarks))
    return SiteLine(assessed.balance, assessed.results, assessed.permit, stacks, has_errors)
