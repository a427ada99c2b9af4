"""To add a method: name it in `plan.Method`, write its module, and enter it here."""

from collections.abc import Callable
from dataclasses import dataclass

from app.domain.inventory.calculation import Calculation, Outcome
from app.domain.inventory.methods.activity_factor import activity_factor
from app.domain.inventory.methods.esig import esig
from app.domain.inventory.methods.facility_sum import facility_sum
from app.domain.inventory.methods.remaining_share import remaining_share
from app.domain.inventory.methods.scale_up import scale_up
from app.domain.inventory.methods.site_factor import site_factor
from app.domain.inventory.plan import Method
from app.domain.messages import Message, msg


@dataclass(frozen=True, slots=True)
class MethodEntry:
    """`needs` and `allows` name the settings of a `PlanSector` that the method reads."""

    label: Message
    run: Callable[[Calculation], Outcome]
    needs: tuple[str, ...] = ()
    allows: tuple[str, ...] = ()


METHODS = {
    Method.FACILITY_SUM: MethodEntry(
        msg("Sum of the sites"), facility_sum, allows=("reported_uncertainty_pct",)
    ),
    Method.REMAINING_SHARE: MethodEntry(
        msg("Sites and the remaining share"),
        remaining_share,
        needs=("series",),
        allows=("deduct", "reduction_factor_series", "reported_uncertainty_pct"),
    ),
    Method.SITE_FACTOR: MethodEntry(
        msg("National activity × the sites' factor"), site_factor, needs=("series",)
    ),
    Method.SCALE_UP: MethodEntry(
        msg("Sites, scaled up"), scale_up, needs=("series",), allows=("reported_uncertainty_pct",)
    ),
    Method.ACTIVITY_FACTOR: MethodEntry(
        msg("Activity × factor"), activity_factor, needs=("activities",)
    ),
    Method.ESIG: MethodEntry(msg("Solvent sales (ESIG)"), esig),
}
