"""Each figure as a linear form in the confidential sums that it is built from.

The reader is taken to know the plan, the statistics, the factors and Rf. They are then constants,
and a figure that rests on nothing else has an empty form: it gives nothing away.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias, assert_never

from app.domain.inventory.plan import Method
from app.domain.inventory.reported import CountedBalance
from app.domain.inventory.results import SectorResult


class Unknown(NamedTuple):
    """A sector's ΣI1, or the ΣE of those of its sites that are not public."""

    quantity: Literal["input", "emissions"]
    sector: str


Form: TypeAlias = dict[Unknown, Fraction]


class SectorForms(NamedTuple):
    emissions: Form
    activity: Form


def combine(terms: Iterable[tuple[Fraction | int, Form]]) -> Form:
    total: Form = defaultdict(Fraction)
    for times, form in terms:
        for unknown, coefficient in form.items():
            total[unknown] += times * coefficient
    return {unknown: coefficient for unknown, coefficient in total.items() if coefficient}


def sector_forms(
    sector: SectorResult, balances: Sequence[CountedBalance], *, deducted: Sequence[str]
) -> SectorForms:
    emitted = {Unknown("emissions", sector.key): Fraction(1)}
    bought = {Unknown("input", sector.key): Fraction(1)}
    emissions_g = sum(row.emissions_g for row in balances)
    purchased_g = sum(row.purchased_g or 0 for row in balances)
    beyond_statistic = any(note.code == "reported-exceeds-national" for note in sector.warnings)
    method = None if sector.method is None else Method(sector.method)
    if method in (None, Method.ACTIVITY_FACTOR, Method.ESIG):
        return SectorForms({}, {})
    if method is Method.FACILITY_SUM or beyond_statistic:
        return SectorForms(emitted, bought)
    if method is Method.REMAINING_SHARE:
        activity = {Unknown("input", key): Fraction(-1) for key in deducted}
        released = 1 - Fraction(sector.reduction_factor or 0)
        return SectorForms(
            combine([(1, emitted), (released, activity), (-released, bought)]), activity
        )
    # The last two methods multiply the sites' emissions up.
    times = Fraction(1)
    if sector.emissions_t and sector.site_emissions_t:
        times = Fraction(sector.emissions_t / sector.site_emissions_t)
    if method is Method.SCALE_UP:
        return SectorForms(combine([(times, emitted)]), combine([(times, bought)]))
    # A new method must say what it gives away, and mypy stops here until it does.
    if method is not Method.SITE_FACTOR:
        assert_never(method)
    # A site factor is a ratio, so its form is the tangent at the true figures.
    factor = Fraction(emissions_g, purchased_g or 1)
    return SectorForms(combine([(times, emitted), (-times * factor, bought)]), {})
