"""The figures that follow from a balance. An unknown one is `None`, never zero."""

from dataclasses import dataclass
from fractions import Fraction

from app.domain.balance.balance import Balance, BalanceMethod
from app.domain.balance.flows import FUGITIVE_OUTPUTS, OUTPUTS, UNEMITTED_OUTPUTS, Flow


@dataclass(frozen=True, slots=True, kw_only=True)
class Results:
    purchased_g: int | None = None
    """I1, which the inventory calls activity."""
    consumption_g: int | None = None
    input_g: int | None = None
    emissions_g: int | None = None
    fugitive_g: int | None = None
    """As computed, so it may be negative. It then counts as 0 in `emissions_g`."""
    collected_g: int | None = None
    """O6 + O8, the numerator of the reduction factor."""
    closure_gap_g: int | None = None

    @property
    def fugitive_pct(self) -> Fraction | None:
        share = ratio(self.fugitive_g, self.input_g)
        return None if share is None else 100 * share

    @property
    def reduction_factor(self) -> Fraction | None:
        return ratio(self.collected_g, self.purchased_g)

    @property
    def intensity(self) -> Fraction | None:
        """E / I1."""
        return ratio(self.emissions_g, self.purchased_g)


def ratio(numerator: int | None, denominator: int | None) -> Fraction | None:
    if numerator is None or not denominator:
        return None
    return Fraction(numerator, denominator)


def compute_results(balance: Balance) -> Results:
    flows = balance.flows_g
    purchased = flows.get(Flow.I1)
    total_input = None if purchased is None else purchased + flows.get(Flow.I2, 0)
    if balance.is_totals_only:
        return Results(
            purchased_g=purchased, input_g=total_input, emissions_g=balance.stated_emissions_g
        )

    measured = balance.method is BalanceMethod.DIRECT
    emissions, fugitive = _measured(balance) if measured else _by_difference(balance, purchased)
    if purchased is None:
        return Results(emissions_g=emissions, fugitive_g=fugitive)
    recovered = flows.get(Flow.O8, 0)
    return Results(
        purchased_g=purchased,
        consumption_g=purchased - recovered,
        input_g=total_input,
        emissions_g=emissions,
        fugitive_g=fugitive,
        collected_g=flows.get(Flow.O6, 0) + recovered,
        closure_gap_g=purchased - balance.total_g(OUTPUTS) if Flow.O4 in flows else None,
    )


def _by_difference(balance: Balance, purchased: int | None) -> tuple[int | None, int | None]:
    if purchased is None:
        return None, None
    released = purchased - balance.total_g(UNEMITTED_OUTPUTS)
    stack = balance.flows_g.get(Flow.O1)
    if stack is None:
        return max(released, 0), None
    return max(released, stack, 0), released - stack


def _measured(balance: Balance) -> tuple[int | None, int | None]:
    if Flow.O4 not in balance.flows_g:
        return None, None
    fugitive = balance.total_g(FUGITIVE_OUTPUTS)
    stack = balance.flows_g.get(Flow.O1)
    return None if stack is None else max(stack + max(fugitive, 0), 0), fugitive
