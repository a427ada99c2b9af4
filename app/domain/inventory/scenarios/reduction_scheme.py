"""Which measures meet the Directive's reduction scheme, by the rules that judge a real plant."""

from dataclasses import dataclass
from decimal import Decimal

from app.domain.balance.balance import Balance, Route
from app.domain.balance.flows import Flow
from app.domain.balance.limits.lines import SiteLine
from app.domain.balance.limits.site import judge_alone
from app.domain.balance.limits.verdicts import RouteAssessment
from app.domain.balance.results import compute_results
from app.domain.inventory.scenarios.measures import Option, ReferenceInstallation, unabated
from app.domain.quantities import GRAMS_PER_KG

_WOOD_COATING_SNAP = "060107"
_WOOD_COATING_ITEM = 10


@dataclass(frozen=True, slots=True, kw_only=True)
class SchemeVerdict:
    target_g_per_m2: float | None
    """`None`, like `meets_scheme`, for an installation too small for the Directive."""
    meets_scheme: bool | None
    below_threshold: bool
    """With this measure, the installation uses too little solvent for the Directive to apply."""


def scheme_verdict(option: Option) -> SchemeVerdict:
    """As in the publication, the installation's unabated solids and band set the target."""
    installation, measure = option.installation, option.measure
    scheme = _scheme(installation, unabated().factor_g_per_m2, measure.factor_g_per_m2)
    converted = _scheme(installation, measure.solvent_g_per_m2, measure.factor_g_per_m2)
    return SchemeVerdict(
        target_g_per_m2=scheme.limit * GRAMS_PER_KG / installation.area_m2 if scheme else None,
        meets_scheme=scheme.met if scheme else None,
        below_threshold=converted is None,
    )


def _scheme(
    installation: ReferenceInstallation, used_g_per_m2: Decimal, emitted_g_per_m2: Decimal
) -> RouteAssessment | None:
    used_g = round(used_g_per_m2 * installation.area_m2)
    emitted_g = round(emitted_g_per_m2 * installation.area_m2)
    balance = Balance(
        snap=_WOOD_COATING_SNAP,
        ied_activity=_WOOD_COATING_ITEM,
        flows_g={Flow.I1: used_g, Flow.O5: used_g - emitted_g},
        solids_g=installation.solids_g_per_m2 * installation.area_m2,
    )
    routes = judge_alone(SiteLine(balance, compute_results(balance)))
    return next((each for each in routes if each.route is Route.REDUCTION_SCHEME), None)
