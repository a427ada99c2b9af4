"""Find, invite and change accounts, export a person's data, and anonymise a closed account."""

import json
from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel
from sqlalchemy import select

from app.domain.messages import msg
from app.records.accounts import administration
from app.records.accounts.accounts import get_account
from app.records.accounts.administration import Duties, add_account, areas_of, edit_account
from app.records.accounts.anonymising import anonymise, count_signatures
from app.records.accounts.invitations import issue_link
from app.records.accounts.personal_data import export_personal_data
from app.records.errors import or_not_found
from app.records.mail.outbox import sends_mail
from app.records.roles import Role
from app.records.tables.accounts import Account
from app.records.tables.facilities import Area
from app.serving.downloads import download
from app.web.access import Administrator
from app.web.account.language import ChosenLanguage
from app.web.forms import Line, Words
from app.web.paging import PageNumber, page_of
from app.web.remembered_lists import remembered
from app.web.sorting import Sort, Sortable
from app.web.visit import Visit

router = APIRouter(prefix="/admin/accounts")

_COLUMNS = Sortable(
    words={"name": Account.name}, figures={"signed-in": Account.last_signed_in_at}, default="name"
)


@router.get("")
def list_accounts(
    visit: Administrator,
    sort: Annotated[Sort, _COLUMNS.asked()],
    search: Words = "",
    role: Role | Literal[""] = "",
    page: PageNumber = 1,
) -> Response:

    found = administration.search_accounts(visit.actor, words=search, role=role or None)
    shown = visit.page(
        "account/admin/list.html",
        accounts=page_of(visit.db, sort.rows(found, Account.id), page),
        sort=sort,
        search=search,
        role=role,
        Role=Role,
    )
    return remembered(visit.request, shown)


@router.get("/{account_id:int}")
def show_account(visit: Administrator, account_id: int, page: PageNumber = 1) -> Response:
    account = account_to_show(visit, account_id)
    covered = Area.code.in_(administration.areas_of(visit.db, account))
    return visit.page(
        "account/admin/account.html",
        account=account,
        areas=visit.db.scalars(select(Area.name).where(covered).order_by(Area.name)).all(),
        grants=page_of(visit.db, administration.grants_of(account), page),
        sends_mail=sends_mail(visit.db),
        Role=Role,
    )


@router.post("/{account_id:int}/link")
def issue_account_link(visit: Administrator, account_id: int) -> Response:
    with visit.attempt():
        return send_or_show_link(visit, get_account(visit.db, account_id))
    return show_account(visit, account_id)


@router.post("/{account_id:int}/deactivate")
def deactivate_account(visit: Administrator, account_id: int) -> Response:
    with visit.attempt():
        administration.deactivate(visit.db, visit.actor, account_id)
        return visit.go_to("show_account", msg("The account is deactivated."))
    return show_account(visit, account_id)


@router.post("/{account_id:int}/reactivate")
def reactivate_account(visit: Administrator, account_id: int) -> Response:
    administration.reactivate(visit.db, visit.actor, account_id)
    return visit.go_to("show_account", msg("The account is active again."))


@router.post("/{account_id:int}/reset-two-step")
def reset_account_two_step(visit: Administrator, account_id: int) -> Response:
    with visit.attempt():
        administration.reset_two_step(visit.db, visit.actor, account_id)
        done = msg("Two-step sign-in is reset. It can now be set up again.")
        return visit.go_to("show_account", done)
    return show_account(visit, account_id)


@router.post("/{account_id:int}/sites/{grant_id:int}/withdraw")
def withdraw_account_site(visit: Administrator, account_id: int, grant_id: int) -> Response:
    administration.withdraw_site(visit.db, visit.actor, account_id, grant_id=grant_id)
    return visit.go_to("show_account", msg("Access to the site is withdrawn."))


def account_to_show(visit: Visit, account_id: int) -> Account:
    return or_not_found(visit.db.get(Account, account_id))


def send_or_show_link(visit: Visit, account: Account) -> Response:
    if link := issue_link(visit.db, visit.actor, account):
        return visit.page("account/admin/link.html", account=account, link=link)
    sent = msg("A link is on its way to {email}.", email=account.email)
    return visit.go_to("show_account", sent, account_id=account.id)


class DutiesForm(BaseModel):
    name: Line
    roles: list[Role] = []
    areas: list[Line] = []
    all_areas: bool = False

    @property
    def duties(self) -> Duties:
        return Duties(
            roles=frozenset(self.roles),
            area_codes=frozenset(self.areas),
            covers_all_areas=self.all_areas,
        )


class InvitationForm(DutiesForm):
    email: str
    own_language: ChosenLanguage


@router.get("/new")
def show_account_invitation(visit: Administrator) -> Response:
    return _duties_page(visit, None)


@router.post("/new")
def invite_to_account(visit: Administrator) -> Response:
    with visit.attempt():
        form = visit.read(InvitationForm)
        account = add_account(
            visit.db,
            visit.actor,
            email=form.email,
            name=form.name,
            duties=form.duties,
            language=form.own_language,
        )
        return send_or_show_link(visit, account)
    return show_account_invitation(visit)


@router.get("/{account_id:int}/edit")
def show_account_duties(visit: Administrator, account_id: int) -> Response:
    return _duties_page(visit, account_to_show(visit, account_id))


@router.post("/{account_id:int}/edit")
def save_account_duties(visit: Administrator, account_id: int) -> Response:
    with visit.attempt():
        form = visit.read(DutiesForm)
        edit_account(visit.db, visit.actor, account_id, name=form.name, duties=form.duties)
        return visit.go_to("show_account", msg("The account is saved."))
    return show_account_duties(visit, account_id)


def _duties_page(visit: Visit, account: Account | None) -> Response:
    # Regions come first: one tick on a region usually does.
    areas = select(Area).order_by(Area.parent_code.is_not(None), Area.code)
    return visit.page(
        "account/admin/duties.html",
        account=account,
        covered=areas_of(visit.db, account) if account else (),
        areas=[(area.code, f"{area.name} ({area.code})") for area in visit.db.scalars(areas)],
        sends_mail=sends_mail(visit.db),
        Role=Role,
    )


@router.post("/{account_id:int}/export")
def export_account(visit: Administrator, account_id: int) -> Response:
    """A POST, so that the audit log can say who took it."""
    data = export_personal_data(visit.db, visit.actor, account_id)
    content = json.dumps(data, ensure_ascii=False, indent=2).encode()
    return download(content, name=f"personal-data-{account_id}.json")


@router.get("/{account_id:int}/anonymise")
def show_anonymising(visit: Administrator, account_id: int) -> Response:
    account = account_to_show(visit, account_id)
    signatures = count_signatures(visit.db, account)
    return visit.page("account/admin/anonymise.html", account=account, signatures=signatures)


@router.post("/{account_id:int}/anonymise")
def anonymise_account(visit: Administrator, account_id: int) -> Response:
    with visit.attempt():
        anonymise(visit.db, visit.actor, account_id, typed_email=str(visit.typed("email", "")))
        return visit.go_to("show_account", msg("The account is anonymised."))
    return show_anonymising(visit, account_id)
