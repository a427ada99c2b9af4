"""To add a method: name it in `plan.Method`, write its module, and enter it here."""

from collections.abc import Callable
from dataclasses import dataclass

from app.domain.inventory.methods.activity_factor import activity_factor
from app.domain.inventory.methods.calculation import Calculation, MethodOutcome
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
    run: Callable[[Calculation], MethodOutcome]
    needs: tuple[str, ...] = ()
    allows: tuple[str, ...] = ()
    adds_sites: bool = False
    """Its total falls when a site is missing, so missing sites are looked for."""
    needs_input: bool = False
    """It divides by I1, or subtracts it: a record without one is left out."""
    series_is_share: bool = False
    """Its series is a percentage, and not tonnes of solvent."""


METHODS = {
    Method.FACILITY_SUM: MethodEntry(
        msg("Sum of the sites"), facility_sum, allows=("reported_uncertainty_pct",), adds_sites=True
    ),
    Method.REMAINING_SHARE: MethodEntry(
        msg("Sites and the remaining share"),
        remaining_share,
        needs=("series",),
        allows=("deduct", "reduction_factor_series", "reported_uncertainty_pct", "default"),
        needs_input=True,
    ),
    Method.SITE_FACTOR: MethodEntry(
        msg("National activity × the sites' factor"),
        site_factor,
        needs=("series",),
        needs_input=True,
    ),
    Method.SCALE_UP: MethodEntry(
        msg("Sites, scaled up"),
        scale_up,
        needs=("series",),
        allows=("reported_uncertainty_pct",),
        adds_sites=True,
        series_is_share=True,
    ),
    Method.ACTIVITY_FACTOR: MethodEntry(
        msg("Activity × factor"), activity_factor, needs=("activities",)
    ),
    Method.ESIG: MethodEntry(msg("Solvent sales (ESIG)"), esig),
    # `splicing` works it out, as that needs the other methods.
    Method.SPLICED: MethodEntry(msg("Spliced from other years"), lambda work: MethodOutcome()),
}
ADDING_SITES = {method for method, entry in METHODS.items() if entry.adds_sites}
NEEDING_INPUT = {method for method, entry in METHODS.items() if entry.needs_input}
RESTING_ON_SITES = ADDING_SITES | NEEDING_INPUT
READING_A_SHARE = {method for method, entry in METHODS.items() if entry.series_is_share}
