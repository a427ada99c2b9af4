"""Work out what a spliced entry stands for in one of its anchor years."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from app.domain.errors import InputError
from app.domain.inventory.anchors import Anchor
from app.domain.inventory.category_totals import Compiled
from app.domain.inventory.left_out import (
    account_for_no_activity,
)
from app.domain.inventory.methods.calculation import Calculation, MethodInputs
from app.domain.inventory.methods.statistic_lookup import SeriesBook
from app.domain.inventory.methods.table import RESTING_ON_SITES
from app.domain.inventory.plan import Method
from app.domain.inventory.planning.splices import anchor_entries
from app.domain.inventory.results import AnchorFigure, Remark, SectorResult
from app.domain.inventory.uncertainty import Estimate, total_of
from app.domain.inventory.working import Basis, BasisKind, Step, StepRole, bases_of
from app.domain.messages import Message, msg
from app.domain.quantities import GRAMS_PER_TONNE

# A factor is as wrong in one year as in another. Statistics and sites err anew each year.
_LASTING_ERRORS = ("rate:", "abatement:", "plan:")
_FEWEST_SITES = 3


class SectorCompiler(Protocol):
    def __call__(self, inputs: MethodInputs, *, only: Collection[str] | None) -> list[Compiled]: ...


@dataclass(frozen=True, slots=True, kw_only=True)
class AnchorYear:
    anchor: Anchor
    inputs: MethodInputs
    sectors: tuple[SectorResult, ...]
    emissions: Estimate
    gaps: tuple[Message, ...]

    def figures(self, weight: float) -> Iterator[AnchorFigure]:
        for sector in self.sectors:
            yield AnchorFigure(
                year=self.anchor.year,
                sector=sector.key,
                method=sector.method,
                emissions_t=sector.emissions_t or 0,
                weight=weight,
                confidential_t=self._confidential_t(sector),
            )

    def _confidential_t(self, sector: SectorResult) -> float:
        if sector.method not in RESTING_ON_SITES:
            return 0
        if self.anchor.secrets_g is not None:
            secret_t = self.anchor.secrets_g.get(sector.key, 0) / GRAMS_PER_TONNE
        else:
            secret_t = (sector.site_emissions_t or 0) if sector.facilities < _FEWEST_SITES else 0
        # What is scaled up from the sites' figures gives them away as they are.
        if secret_t and sector.method != Method.REMAINING_SHARE:
            return sector.emissions_t or 0
        return min(secret_t, sector.emissions_t or 0)


def in_anchor_year(
    work: Calculation, year: int, compile_sectors: SectorCompiler
) -> AnchorYear | None:
    """`None` where it has no figure. What it lacks, the spliced year lacks."""
    anchor = next((each for each in work.inputs.anchors if each.year == year), None)
    if anchor is None:
        carry_lacks(work, year, [msg("Its reports were not given.")])
        return None
    inputs, beside = _inputs(work.inputs, anchor), work.inputs.plan.sectors_in(work.inputs.year)
    try:
        entries = anchor_entries(work.sector, beside=beside, plan=inputs.plan, year=year)
    except InputError as error:
        work.lack("splice-invalid", error.message)
        return None
    compiled = compile_sectors(inputs, only={each.key for each in entries})
    results = tuple(each.result for each in compiled)
    uncounted, accepted = account_for_no_activity(inputs, results)
    gaps = [gap for each in results for gap in each.gaps] + accepted
    lacks = [text for each in results for text in each.missing] + uncounted
    estimates = [each.emissions for each in compiled if each.emissions is not None]
    if not estimates and not lacks:
        lacks.append(msg("The plan gives no figure for it."))
    carry_lacks(work, year, lacks)
    for result in results:
        carry_fills(work, result.warnings)
        if result.emissions_t is not None:
            label = msg("{sector} in {year}", sector=result.key, year=year)
            bases = (Basis(kind=BasisKind.PLAN, key=result.key), *statistics_of(result.steps))
            work.steps.append(
                Step(label=label, value=result.emissions_t, role=StepRole.DETAIL, rests_on=bases)
            )
    if not estimates:
        return None
    emissions = of_another_year(total_of(estimates))
    return AnchorYear(
        anchor=anchor, inputs=inputs, sectors=results, emissions=emissions, gaps=tuple(gaps)
    )


def carry_lacks(work: Calculation, year: int, lacks: Sequence[Message]) -> None:
    for lack in lacks:
        text = msg("The splice rests on {year}, which is incomplete. {why}", year=year, why=lack)
        work.lack("anchor-incomplete", text)


def carry_fills(work: Calculation, warnings: Sequence[Remark]) -> None:
    for warning in warnings:
        if warning.code == "statistic-filled":
            work.warn(warning.code, warning.message)


def statistics_of(steps: Sequence[Step]) -> list[Basis]:
    return list(
        {(each.key, each.year): each for each in bases_of(steps, BasisKind.STATISTIC)}.values()
    )


def of_another_year(estimate: Estimate) -> Estimate:
    """Its errors, named apart from those of the spliced year so that they do not cancel."""
    shifts = {
        source if source.startswith(_LASTING_ERRORS) else f"anchor:{source}": shift
        for source, shift in estimate.shifts.items()
    }
    return Estimate(estimate.value, shifts, estimate.unstated)


def _inputs(inputs: MethodInputs, anchor: Anchor) -> MethodInputs:
    fill, reported = anchor.options.fill, anchor.reported
    own = anchor.statistics
    return replace(
        inputs,
        plan=anchor.plan or inputs.plan,
        year=anchor.year,
        sums={each.sector: each for each in reported.sums},
        absent=reported.absent,
        excluded=reported.excluded,
        options=anchor.options,
        series=inputs.series.filled_by(fill) if own is None else SeriesBook(own, fill),
        anchors=(),
    )
