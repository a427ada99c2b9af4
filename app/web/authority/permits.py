"""An installation's own limits, which an inspector records and the site's team reads."""

from decimal import Decimal
from typing import Annotated

from fastapi import APIRouter, Response

from app.domain.balance.balance import Balance, BalanceKey
from app.domain.balance.permits import PermitLimits, doubts_about_size
from app.domain.campaigns.slips import doubt_about_coming_year
from app.domain.errors import InputError
from app.domain.messages import msg
from app.domain.quantities import MassUnit, to_grams
from app.domain.reference.production_units import TOTAL_LIMIT_UNITS, read_total_unit
from app.records.errors import NotFoundError
from app.records.facilities.lookup import get_facility
from app.records.facilities.standing import standing_on
from app.records.policy import Permission
from app.records.review.activity_moves import under_activity
from app.records.review.permits import (
    filed_installations,
    lapsing_limits,
    list_permits,
    readable_permits,
    remove_permit,
    save_permit,
)
from app.web.access import Inspector, SiteReader
from app.web.forms import Line, TypedNumber, Year, number_in
from app.web.operator.activities import ActivityForm, activity_groups
from app.web.visit import Visit

router = APIRouter(prefix="/sites/{facility_id:key}/permits")


class PermitForm(ActivityForm):
    known: str = ""
    """One of the site's installations, unless `activity` and `installation` describe another."""
    reference: Line = ""
    first_year: Year
    fugitive_pct: Annotated[Decimal, number_in("%")] | None = None
    total: TypedNumber | None = None
    total_unit: Line | None = None
    reduction_target_g: Annotated[Decimal, number_in("kg")] | None = None
    """Typed in kilograms. It has the name at which `check_permit` points."""
    waste_gas_mg_c_nm3: Annotated[Decimal, number_in("mg C/Nm³")] | None = None
    separate: bool = False

    @property
    def limits(self) -> PermitLimits:
        target_kg = self.reduction_target_g
        return PermitLimits(
            reference=self.reference,
            fugitive_pct=self.fugitive_pct,
            total=self.total,
            total_unit=None if self.total is None else self.total_unit,
            reduction_target_g=None if target_kg is None else to_grams(target_kg, MassUnit.KG),
            waste_gas_mg_c_nm3=self.waste_gas_mg_c_nm3,
            separate=self.separate,
        )


@router.get("")
def show_permits(visit: SiteReader, facility_id: str) -> Response:
    standing = standing_on(visit.db, visit.actor, facility_id)
    decides = Permission.DECIDE in standing.as_staff
    filed = filed_installations(visit.db, standing.facility) if decides else {}
    return visit.page(
        "authority/permits.html",
        facility=standing.facility,
        site_name=standing.details.name,
        decides=decides,
        permits=[
            (permit, filed.get(permit.balance_key) or _described(permit.balance_key))
            for permit in readable_permits(visit.db, standing)
        ],
        filed={*filed, *(key._replace(installation="") for key in filed)},
        read_total_unit=read_total_unit,
    )


@router.get("/new")
def show_new_permit(visit: Inspector, facility_id: str) -> Response:
    return _permit_page(visit, facility_id, None)


@router.post("/new")
def add_permit(visit: Inspector, facility_id: str) -> Response:
    return _save(visit, facility_id, None)


@router.get("/{permit_id:int}")
def show_permit(visit: Inspector, facility_id: str, permit_id: int) -> Response:
    return _permit_page(visit, facility_id, permit_id)


@router.post("/{permit_id:int}")
def change_permit(visit: Inspector, facility_id: str, permit_id: int) -> Response:
    return _save(visit, facility_id, permit_id)


@router.post("/{permit_id:int}/remove")
def remove_permit_limits(visit: Inspector, facility_id: str, permit_id: int) -> Response:
    remove_permit(visit.db, visit.actor, facility_id, permit_id)
    return visit.go_to("show_permits", msg("The limits are removed."))


def _save(visit: Visit, facility_id: str, permit_id: int | None) -> Response:
    with visit.attempt():
        installations = _installations(visit, facility_id)
        form = visit.read(PermitForm)
        if form.known in installations:
            key = installations[form.known].key
        elif form.activity:
            key = under_activity(Balance(), form.chosen, form.installation).key
        else:
            raise InputError(
                msg("Choose the installation that these limits are for."), field="known"
            )
        facility = get_facility(visit.db, visit.actor, facility_id, Permission.DECIDE)
        filed = filed_installations(visit.db, facility).get(key)
        confirmed = lapsing_limits(visit.db, facility)
        for permit in list_permits(visit.db, facility):
            if permit.balance_key == key:
                confirmed += doubts_about_size(permit.limits, filed)
        save_permit(
            visit.db,
            visit.actor,
            facility_id,
            key=key,
            first_year=form.first_year,
            limits=form.limits,
            permit_id=permit_id,
        )
        doubts = (*doubts_about_size(form.limits, filed), *lapsing_limits(visit.db, facility))
        visit.require_meant(
            doubt_about_coming_year(form.first_year, visit.db.today),
            *(each for each in doubts if each not in confirmed),
        )
        return visit.go_to("show_permits", msg("The limits are recorded."), facility_id=facility_id)
    return _permit_page(visit, facility_id, permit_id)


def _permit_page(visit: Visit, facility_id: str, permit_id: int | None) -> Response:
    facility = get_facility(visit.db, visit.actor, facility_id, Permission.DECIDE)
    permits = {each.id: each for each in list_permits(visit.db, facility)}
    if permit_id is not None and permit_id not in permits:
        raise NotFoundError
    permit = permits.get(permit_id or 0)
    return visit.page(
        "authority/permit.html",
        facility=facility,
        permit=permit,
        limits=permit.limits if permit else PermitLimits(reference=""),
        installations=_installations(visit, facility_id),
        known=_choice(permit.balance_key) if permit else None,
        groups=activity_groups(),
        total_units=TOTAL_LIMIT_UNITS,
    )


def _installations(visit: Visit, facility_id: str) -> dict[str, Balance]:
    """Those that the site has filed, and those that have limits already."""
    facility = get_facility(visit.db, visit.actor, facility_id, Permission.DECIDE)
    installations = filed_installations(visit.db, facility)
    for permit in list_permits(visit.db, facility):
        installations.setdefault(permit.balance_key, _described(permit.balance_key))
    return {_choice(key): balance for key, balance in installations.items()}


def _choice(key: BalanceKey) -> str:
    return f"{key.snap}:{key.ied_activity or ''}:{key.installation}"


def _described(key: BalanceKey) -> Balance:
    return Balance(snap=key.snap, ied_activity=key.ied_activity, installation=key.installation)
