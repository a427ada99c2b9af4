"""What the figures in doubt do to the national total, and when an approval must say why."""

from dataclasses import dataclass
from functools import cached_property

from app.domain.balance.balance import Balance, SiteBalance
from app.domain.checks.causes import is_unit_slip
from app.domain.checks.mends import four_digits
from app.domain.checks.thresholds import Thresholds, is_over_pct
from app.domain.declarations.assessment import Assessment
from app.domain.declarations.rescreening import expected_balances
from app.domain.errors import InputError
from app.domain.inventory.compilation import InventoryInputs
from app.domain.inventory.effect import Effect, effect_of
from app.domain.inventory.planning.checks import require_runnable
from app.domain.inventory.reported import CountedBalance
from app.domain.inventory.summing import counted_balance
from app.domain.messages import Mass, Message, Percent, msg
from app.records.database import Transaction
from app.records.inventories.compiling import StoredInputs
from app.records.review.latest_revisions import accepted_years, latest_before


@dataclass(frozen=True)
class Scales:
    """Weighs one year's declarations. The inventory is read once, if any of them needs it."""

    db: Transaction
    year: int

    def effect(self, facility_id: str, today: Assessment, *, is_counted: bool) -> Effect | None:
        """Unknown where the plan has no estimate to move."""
        filed, expected = [each.balance for each in today.balances], expected_balances(today)
        if not today.doubtful_g:
            return Effect(national_g=0, sectors_g=0)
        is_nil = today.nil_reason is not None
        years = accepted_years(self.db, facility_id) if is_counted or is_nil else {}
        if is_nil and (latest := latest_before(years, self.year)):
            expected = list(years[latest])
        if filed == expected:
            return None
        counted = years.get(self.year, ())

        def rows(balances: list[Balance]) -> list[CountedBalance]:
            return [
                counted_balance(SiteBalance(facility_id=facility_id, year=self.year, balance=each))
                for each in balances
            ]

        try:
            return effect_of(
                self._inputs, filed=rows(filed), expected=rows(expected), counted=rows([*counted])
            )
        except InputError:
            return None

    @cached_property
    def _inputs(self) -> InventoryInputs:
        stored = StoredInputs(self.db)
        require_runnable(stored.plan, stored.library)
        return stored.of_year(self.year)


def effect_columns(effect: Effect | None, doubtful_g: int) -> dict[str, int | None]:
    """An effect that is not known takes its place in the queue by the emissions in doubt."""
    if effect is None:
        return {"effect_g": None, "effect_size_g": doubtful_g}
    return {"effect_g": effect.national_g, "effect_size_g": abs(effect.national_g)}


def why_deliberate(today: Assessment, effect: Effect | None, limits: Thresholds) -> Message | None:
    """Why an inspector who approves must say that the figures are right, where that is so."""
    if any(is_unit_slip(remark.finding) for remark in today.warnings):
        return msg("Kilograms and tonnes may be mixed up in this declaration.")
    size_g = abs(effect.national_g) if effect else 0
    if effect and is_over_pct(size_g, effect.sectors_g, limits.deliberate_effect_pct):
        return msg(
            "The figures in doubt move the national total by {effect}, which is more than "
            "{share} of their sector.",
            effect=Mass(four_digits(size_g), "t"),
            share=Percent(float(limits.deliberate_effect_pct), 2),
        )
    return None
