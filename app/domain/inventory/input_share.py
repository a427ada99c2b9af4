"""The solvent that sites report, as a share of the nation's (guidance on 2D3, Table 3)."""

from dataclasses import replace

from app.domain.errors import InputError
from app.domain.inventory.methods.calculation import Calculation, MethodInputs, tonnes
from app.domain.inventory.methods.consumption import consumption
from app.domain.inventory.plan import PlanSector
from app.domain.inventory.results import InputShare
from app.domain.inventory.statistics import NATIONAL_SOLVENT
from app.domain.inventory.working import StepRole
from app.domain.messages import Message, msg, plural


def input_share(inputs: MethodInputs) -> InputShare | None:
    """`None` where the year has no such statistic. It moves no total, so it stops nothing."""
    work = Calculation(inputs, PlanSector(nfr=""))
    national_t = _national_t(work)
    if work.missing_series == [NATIONAL_SOLVENT]:
        return None
    work.report_missing_series()
    with_input = [x for x in inputs.sums.values() if x.balances > x.balances_without_input]
    for sums in sorted(with_input, key=lambda sums: sums.sector):
        label = msg("Input reported in {sector}", sector=sums.sector)
        work.step(label, tonnes(sums.purchased_g), StepRole.ADD, work.sites(sums.sector))
    reported_t = tonnes(sum(sums.purchased_g for sums in with_input))
    work.step(msg("Input reported by sites"), reported_t, StepRole.TOTAL)
    share = InputShare(
        reported_t=float(reported_t),
        national_t=national_t,
        steps=tuple(work.steps),
        missing=tuple(work.missing),
    )
    filled = (each.message for each in work.warnings if each.message not in work.missing)
    return replace(share, cautions=(*filled, *_cautions(inputs, share)))


def _national_t(work: Calculation) -> float | None:
    series = NATIONAL_SOLVENT
    try:
        if (reading := consumption(work, series)) is None:
            return None
        amount = reading.in_tonnes()
    except InputError as error:
        work.lack("statistic-unusable", error.message)
        return None
    work.step(work.inputs.plan.series_label(series), amount, StepRole.DETAIL, *reading.rests_on)
    return float(amount)


def _cautions(inputs: MethodInputs, share: InputShare) -> list[Message]:
    cautions = []
    without_input = sum(sums.balances_without_input for sums in inputs.sums.values())
    if uncounted := without_input + len(inputs.excluded):
        cautions.append(
            plural(
                "{count} record has no I1 or is left out, so the true share is higher.",
                "{count} records have no I1 or are left out, so the true share is higher.",
                uncounted,
            )
        )
    if share.national_t is not None and share.reported_t > share.national_t:
        cautions.append(msg("Sites report more than the nation consumes. Check the statistic."))
    return cautions
