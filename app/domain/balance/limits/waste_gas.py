"""Hold a stack's readings against the waste-gas limit (Annex VII, Part 8, point 2)."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from app.domain.balance.limits.in_force import WasteGasLimit
from app.domain.balance.limits.verdicts import PEAK_FACTOR, StackAssessment, Verdict
from app.domain.balance.worksheets.stack_readings import StackReadings
from app.domain.messages import Message, Number, msg


def judge_stack(stack: StackReadings, limit: WasteGasLimit) -> StackAssessment:
    strict = limit.relaxed.get(stack.serves or "", limit.mg_nm3)
    # Reuse and concentrators are exceptions that count once claimed. Application is not one.
    may_be_application = stack.serves not in ("application", "drying", "both")
    lenient = max(strict, limit.relaxed.get("application", 0)) if may_be_application else strict
    runs = stack.solvent_mg_nm3 if limit.as_compounds else stack.carbon_mg_nm3
    unit = msg("mg/Nm³") if limit.as_compounds else msg("mg C/Nm³")
    is_whole = len(runs) == stack.run_count > 0
    load = _load(runs, stack.run_count) if runs else Fraction(0)

    def over_g(held_to: Fraction) -> int:
        return math.ceil((stack.grams or 0) * (1 - held_to / load)) if load > held_to else 0

    def assessed(verdict: Verdict, held_to: Fraction, note: Message | None) -> StackAssessment:
        by_peak = verdict is Verdict.NOT_MET and Fraction(sum(runs)) <= held_to * stack.run_count
        if by_peak:
            note = msg(
                "One run is at {peak} {unit}, more than 1.5 times the limit.",
                peak=Number(float(max(runs))),
                unit=unit,
            )
        return StackAssessment(
            name=stack.name,
            verdict=verdict,
            limit=float(held_to),
            mean=float(sum(runs) / len(runs)) if runs else None,
            peak=float(max(runs)) if by_peak else None,
            unit=unit,
            note=note,
            over_g=over_g(held_to),
            over_if_drying_g=over_g(strict) if lenient > strict else 0,
        )

    is_sure = not stack.measured or judge_stack(stack.measured, limit).verdict is Verdict.NOT_MET
    if load > lenient and not is_sure:
        reason = msg(
            "The limit of detection at “{stack}” is too high to show that its gas is within the "
            "limit. Ask the laboratory for a finer measurement.",
            stack=stack.name,
        )
        return assessed(Verdict.NOT_JUDGED, strict, reason)
    if load > lenient:
        return assessed(Verdict.NOT_MET, Fraction(lenient), None)
    if is_whole and load <= strict:
        return assessed(Verdict.MET, strict, None)
    if is_whole:
        reason = msg(
            "The limit is {strict} for drying and {lenient} for application. "
            "Fill in “Gas from” for the stack “{stack}”.",
            strict=Number(float(strict)),
            lenient=Number(float(lenient)),
            stack=stack.name,
        )
        return assessed(Verdict.NOT_JUDGED, strict, reason)
    whole_solvent = stack.solvent_mg_nm3 if len(stack.solvent_mg_nm3) == stack.run_count else ()
    if whole_solvent and _load(whole_solvent, stack.run_count) <= strict:
        note = msg("Its readings are within the limit as solvent, and their carbon weighs less.")
        return assessed(Verdict.MET, strict, note)
    reason = msg(
        "Give every reading of “{stack}”, and the solvents in its gas, "
        "so that it can be compared in {unit}.",
        stack=stack.name,
        unit=unit,
    )
    return assessed(Verdict.NOT_JUDGED, strict, reason)


def _load(runs: Sequence[Decimal], run_count: int) -> Fraction:
    """The lowest limit that the runs would meet. Those that lack a figure add nothing."""
    return max(Fraction(sum(runs)) / run_count, Fraction(max(runs)) / PEAK_FACTOR)
