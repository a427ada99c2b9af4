"""A factor's 95 % interval from the figures behind it, as the Guidebook derives its own.

Source: EMEP/EEA Guidebook 2019, 2.D.3.a, section 1; and 2.D.3.i, section 1 and Table 3-15.
"""

import statistics
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from enum import StrEnum
from typing import NamedTuple

from app.domain.errors import InputError
from app.domain.messages import Listing, Message, Number, msg
from app.domain.quantiles import NORMAL_95, student_95
from app.domain.reference.units import is_per_solvent, parse_factor_unit, whole_of

_FEWEST_TO_CALCULATE = 3
_JUDGED = (2, 10)
_ROUNDING = Decimal("0.01")
_KEPT = Context(prec=6)


class IntervalRule(StrEnum):
    CALCULATED = "calculated"
    RANGE = "range"
    JUDGED = "judged"
    LOG_NORMAL = "log-normal"


_FROM_FEW = (IntervalRule.JUDGED, IntervalRule.LOG_NORMAL)


@dataclass(frozen=True, slots=True, kw_only=True)
class FactorSources:
    """All in the factor's unit. With no `rule`, it follows from what is given."""

    values: tuple[Decimal, ...] = ()
    rule: IntervalRule | None = None
    judged_factor: Decimal | None = None
    standard_error: Decimal | None = None
    is_widened: bool = False
    is_capped: bool = False

    @property
    def working(self) -> Message:
        working = self._by_rule
        if self.is_widened:
            working = msg("{working} It is widened to hold both sources.", working=working)
        if self.is_capped:
            working = msg("{working} Its upper bound is cut to 100 %.", working=working)
        return working

    @property
    def _by_rule(self) -> Message:
        values = Listing(tuple(Number(float(value), 9) for value in self.values))
        if self.rule is IntervalRule.JUDGED:
            return msg(
                "The mean of {values}, divided and multiplied by {factor}.",
                values=values,
                factor=Number(float(self.judged_factor or 0)),
            )
        if self.rule is IntervalRule.LOG_NORMAL:
            return msg(
                "Log-normal about the mean of {values}, with a standard error of {error}.",
                values=values,
                error=Number(float(self.standard_error or 0), 9),
            )
        if self.rule is IntervalRule.RANGE:
            return msg("The mean of {values}, from the least to the greatest.", values=values)
        return msg("The mean of {values}, ± Student's t times its standard error.", values=values)


class FactorInterval(NamedTuple):
    value: Decimal
    lower: Decimal | None
    upper: Decimal | None
    sources: FactorSources | None


def figures_from(
    sources: FactorSources,
    *,
    value: Decimal | None,
    lower: Decimal | None,
    upper: Decimal | None,
    unit: str,
) -> FactorInterval:
    """What a person gave, with the mean and the bounds worked out where sources are given."""
    values = sources.values or (() if value is None else (value,))
    if not values:
        raise InputError(msg("Give the value, or the values of its sources."), field="value")
    if sources == FactorSources():
        return FactorInterval(values[0], lower, upper, None)
    if lower is not None or upper is not None:
        text = msg("The interval is derived from the sources. Leave both bounds blank.")
        raise InputError(text, field="upper" if lower is None else "lower")
    if min(values) < 0:
        field = "source_values" if sources.values else "value"
        raise InputError(msg("Give a number that is zero or more."), field=field)
    mean = statistics.mean(values)
    if value is not None and abs(value - mean) > mean * _ROUNDING:
        text = msg(
            "The mean of the sources is {mean}. Leave the value blank, or correct them.",
            mean=Number(float(mean), 9),
        )
        raise InputError(text, field="value")
    settled = replace(sources, values=values, rule=_rule(sources, len(values)))
    lower, upper = _bounds(settled, mean)
    if lower < 0:
        # The Guidebook falls back on the range too.
        settled = replace(settled, rule=IntervalRule.RANGE)
        lower, upper = _bounds(settled, mean)
    lower, upper = _KEPT.plus(lower), _KEPT.plus(upper)
    # Student's interval is that of a mean of many. A judged one must own how far two disagree.
    if settled.rule in _FROM_FEW and not lower <= min(values) <= max(values) <= upper:
        settled = replace(settled, is_widened=True)
        lower, upper = min(lower, *values), max(upper, *values)
    if (most := _most(sources, values, unit)) is not None and upper > most:
        settled, upper = replace(settled, is_capped=True), most
    chosen = _KEPT.plus(mean) if value is None else value
    return FactorInterval(chosen, min(lower, chosen), max(upper, chosen), settled)


def _most(sources: FactorSources, values: tuple[Decimal, ...], unit: str) -> Decimal | None:
    """All of the solvent or product, unless a source shows that thinner takes it beyond that."""
    factor_unit = parse_factor_unit(unit)
    if (whole := whole_of(factor_unit)) is None:
        return None
    most = Decimal(whole.numerator) / whole.denominator
    if max(values) > most and is_per_solvent(factor_unit):
        raise InputError(
            msg("This factor emits more than the solvent used. Check the value and its unit."),
            field="source_values" if sources.values else "value",
        )
    return most if max(values) <= most else None


def _rule(sources: FactorSources, count: int) -> IntervalRule:
    has_many = count >= _FEWEST_TO_CALCULATE
    judged, error = sources.judged_factor, sources.standard_error
    if has_many and (judged is not None or error is not None):
        text = msg("With three sources or more, the interval comes from them. Leave this blank.")
        raise InputError(text, field="standard_error" if judged is None else "judged_factor")
    if not has_many and (judged is None) == (error is None):
        text = msg(
            "With one or two sources, give a factor from 2 to 10 or a standard error: one of them."
        )
        raise InputError(text, field="judged_factor")
    if judged is not None and not _JUDGED[0] <= judged <= _JUDGED[1]:
        raise InputError(msg("Give a factor from 2 to 10."), field="judged_factor")
    if has_many:
        allowed = [IntervalRule.CALCULATED, IntervalRule.RANGE]
    else:
        allowed = [IntervalRule.LOG_NORMAL if judged is None else IntervalRule.JUDGED]
    if sources.rule not in (None, *allowed):
        text = msg("This rule does not suit the figures given. Leave it blank, or add sources.")
        raise InputError(text, field="interval_rule")
    return sources.rule or allowed[0]


def _bounds(sources: FactorSources, mean: Decimal) -> tuple[Decimal, Decimal]:
    values, error = sources.values, sources.standard_error
    if sources.judged_factor is not None:
        return mean / sources.judged_factor, mean * sources.judged_factor
    if error is not None:
        if not (error > 0 and mean):
            text = msg("A log-normal interval needs a value and a standard error above 0.")
            raise InputError(text, field="standard_error")
        # Tobacco's printed bounds lie the same number of times above and below its factors.
        times = (Decimal(NORMAL_95) * (1 + (error / mean) ** 2).ln().sqrt()).exp()
        return mean / times, mean * times
    if sources.rule is IntervalRule.RANGE:
        return min(values), max(values)
    count = len(values)
    margin = Decimal(student_95(count - 1)) * statistics.stdev(values) / Decimal(count).sqrt()
    return mean - margin, mean + margin
