"""Two-step sign-in: set up the app, give a code, renew the recovery codes, and turn it off."""

from urllib.parse import urlsplit

import pyotp
import segno
from fastapi import APIRouter, Response
from markupsafe import Markup

from app.domain.messages import msg, plural
from app.records.accounts.own_account import (
    confirm_password,
    renew_recovery_codes,
    turn_off_two_step,
)
from app.records.accounts.sign_ins import (
    account_awaiting_code,
    leave_first_step,
    must_use_two_step,
    start_sign_in,
)
from app.records.accounts.throttle import Attempt
from app.records.accounts.two_step import (
    check_code,
    count_recovery_codes,
    in_fours,
    secret_to_enrol,
    turn_on_two_step,
)
from app.records.tables.accounts import Account
from app.web.access import Anyone, SignedIn
from app.web.account.admission import counted, sign_in_token, with_sign_in
from app.web.navigation import local_path
from app.web.visit import OpenVisit

router = APIRouter()

_FEW_RECOVERY_CODES = 2


def enrolment_page(visit: OpenVisit, account: Account, *, action: str, forced: bool) -> Response:
    """The secret travels in the form, and is stored only once a code has proved it."""
    secret = secret_to_enrol(str(visit.typed("secret", "")))
    issuer = f"Solvent Ledger ({urlsplit(visit.settings.public_url).hostname})"
    address = pyotp.TOTP(secret).provisioning_uri(name=account.email, issuer_name=issuer)
    return visit.page(
        "account/enrol.html",
        action=action,
        forced=forced,
        asks_password=not forced and account.password_hash is not None,
        secret=secret,
        spaced_secret=in_fours(secret, " "),
        qr_code=Markup(segno.make_qr(address).svg_inline(omitsize=True, light="#fff")),
    )


def enrol(visit: OpenVisit, account: Account, *, next: str) -> Response:
    secret = str(visit.typed("secret", ""))
    codes = turn_on_two_step(visit.db, account.id, secret=secret, code=visit.text("code"))
    visit.person = account.actor
    response = visit.page("account/recovery_codes.html", codes=codes, next=next)
    return with_sign_in(visit, response, start_sign_in(visit.db, account))


@router.get("/login/code")
def show_second_step(visit: Anyone, next: str = "") -> Response:
    account = account_awaiting_code(visit.db, sign_in_token(visit))
    if account is None:
        return _start_again(visit, next)
    action = visit.url("take_second_step", next=next)
    if account.has_two_step:
        return visit.page("account/code.html", action=action, email=account.email)
    return enrolment_page(visit, account, action=action, forced=True)


@router.post("/login/code")
def take_second_step(visit: Anyone, next: str = "") -> Response:
    db, token = visit.db, sign_in_token(visit)
    waiting = account_awaiting_code(db, token)
    if waiting is None:
        return _start_again(visit, next)
    with visit.attempt(), counted(visit, Attempt.CODE, waiting.email):
        account = leave_first_step(db, waiting.id, token)
        if not account.has_two_step:
            return enrol(visit, account, next=local_path(next))
        check_code(db, account, visit.text("code"))
        left = count_recovery_codes(db, account.actor)
        warning = plural(
            "You have {count} recovery code left. Make new ones on your account page.",
            "You have {count} recovery codes left. Make new ones on your account page.",
            left,
        )
        response = visit.redirect(
            local_path(next), warning if left <= _FEW_RECOVERY_CODES else None
        )
        return with_sign_in(visit, response, start_sign_in(db, account))
    return show_second_step(visit, next)


def _start_again(visit: OpenVisit, next: str) -> Response:
    if visit.person:
        return visit.redirect(local_path(next))
    message = msg("The time for the second step has run out. Sign in again.")
    return visit.go_to("show_sign_in", message, next=next)


@router.get("/account/two-step")
def show_two_step(visit: SignedIn) -> Response:
    account = visit.db.get_one(Account, visit.actor.id)
    if not account.has_two_step:
        return enrolment_page(visit, account, action=visit.url("enable_two_step"), forced=False)
    return visit.page(
        "account/two_step.html",
        codes_left=count_recovery_codes(visit.db, visit.actor),
        required=must_use_two_step(visit.db, visit.actor.roles),
    )


@router.post("/account/two-step")
def enable_two_step(visit: SignedIn) -> Response:
    with visit.attempt(), counted(visit, Attempt.PASSWORD, visit.actor.email):
        account = visit.db.get_one(Account, visit.actor.id)
        if account.password_hash is not None:
            confirm_password(visit.db, visit.actor, str(visit.typed("current_password", "")))
        return enrol(visit, account, next=visit.url("show_two_step"))
    return show_two_step(visit)


@router.post("/account/two-step/recovery-codes")
def renew_own_recovery_codes(visit: SignedIn) -> Response:
    with visit.attempt(), counted(visit, Attempt.CODE, visit.actor.email):
        codes = renew_recovery_codes(visit.db, visit.actor, code=visit.text("code"))
        next = visit.url("show_two_step")
        return visit.page("account/recovery_codes.html", codes=codes, next=next)
    return show_two_step(visit)


@router.post("/account/two-step/off")
def disable_two_step(visit: SignedIn) -> Response:
    with visit.attempt(), counted(visit, Attempt.CODE, visit.actor.email):
        turn_off_two_step(visit.db, visit.actor, code=visit.text("code"))
        return visit.go_to("show_own_account", msg("Two-step sign-in is off."))
    return show_two_step(visit)
