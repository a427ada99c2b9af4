"""Accounts, sign-ins, areas and campaigns."""

import re
from datetime import timedelta

from app.records.accounts.links import make_link
from tests.support.pages import Page, form_fields
from tests.support.signing_in import SECRET, TWICE, app_code
from tests.support.world import PASSWORD, SITE, YEAR
from tests.sweeps.stage import Call, url
from tests.sweeps.who import ADMIN, ANYONE, OPERATOR, READERS, SIGNED_IN


def own_accounts(story):
    post, text = story.post, story.text
    for who in ("operator", "preparer", "inspector", "agency", "admin"):
        post(who, "save_own_profile", name=text(who, SIGNED_IN))
    post("operator", "choose_language", chosen="fr", next="/sites", keep=False)
    post("operator", "create_api_token", name=text("token", OPERATOR | ADMIN), days="30")
    post("operator", "revoke_api_token", {"token_id": story.newest("api_tokens")}, keep=False)
    post("operator", "change_own_password", current_password=PASSWORD, **TWICE, keep=False)
    post("operator", "sign_out_elsewhere", keep=False)
    post("operator", "sign_out", keep=False)
    post("stranger", "sign_in", email="operator@example.org", password=PASSWORD, keep=False)
    post("stranger", "ask_for_reset", email="operator@example.org")
    post("stranger", "sign_up", email="newcomer@example.org")


def second_step(story):
    post, sign_ins = story.post, story.stage.cast.sign_ins
    proof = {"secret": SECRET, "code": app_code(), "current_password": PASSWORD}
    reply = post("other_inspector", "enable_two_step", **proof)
    sign_ins["other_inspector"] = reply.cookies["ledger_sign_in"]
    code = re.search("<code>(.+?)</code>", reply.text)[1]
    post("other_inspector", "renew_own_recovery_codes", code=code, keep=False)
    post("other_inspector", "disable_two_step", code=code, keep=False)
    reply = post("stranger", "sign_in", email="other-inspector@example.org", password=PASSWORD)
    sign_ins["half_signed_in"] = reply.cookies["ledger_sign_in"]
    post("half_signed_in", "take_second_step", code=code, keep=False)
    account = {"account_id": story.world.other_inspector.id}
    post("admin", "reset_account_two_step", account, keep=False)


def administration(story):
    post, text = story.post, story.text
    post("admin", "create_area", code="E", name=text("region", ANYONE), population="1000")
    post("admin", "save_area", {"code": "N"}, name=text("area", ANYONE), parent_code="E")
    story.show("show_area", code="N")

    duties = {"name": text("invited", ANYONE), "roles": "inspector", "areas": "S"}
    post("admin", "invite_to_account", email="invited@example.org", own_language="fr", **duties)
    invited = {"account_id": story.newest("accounts")}
    post("admin", "save_account_duties", invited, all_areas="yes", keep=False)
    post("admin", "deactivate_account", invited)
    post("admin", "reactivate_account", invited)
    post("admin", "issue_account_link", invited)
    with story.stage.database.writing() as db:
        mailed = make_link(db, "invited@example.org", lifetime=timedelta(days=1))
    link = {"token": mailed.path.partition("=")[2]}
    post("stranger", "use_password_link", link, **TWICE, keep=False)
    story.show("show_password_link", query=link)

    preparer = {"account_id": story.world.preparer.id}
    grant = preparer | {"grant_id": story.newest("site_grants", **preparer)}
    post("admin", "withdraw_account_site", grant, keep=False)
    story.show("show_account show_account_duties", **preparer)


def campaigns(story):
    post, text = story.post, story.text
    year, site = {"year": YEAR}, {"year": YEAR, "facility_id": SITE}
    post("admin", "choose_campaign_year", year=str(YEAR + 1))
    post("admin", "save_campaign", year, filing_consumption_g="25")
    usual = Page(None, story.stage.send(Call("agency", url("show_thresholds", **year))))
    trial = url("show_thresholds", **year, **form_fields(usual.soup.main) | {"trend_factor": "1.6"})
    post("agency", "save_campaign_thresholds", year, on=trial)
    terms = url("show_site_terms", **site)
    reason = text("extension", READERS | ADMIN)
    far_off = {"deadline": "2100-01-31", "is_meant": "yes"}
    post("inspector", "extend_site_deadline", site, on=terms, reason=reason, **far_off)
    reason = text("duty", READERS | ADMIN)
    post("inspector", "rule_on_site_duty", site, must_file="yes", ruling_reason=reason)
    story.show("show_site_terms show_campaign show_campaign_form", **site)
    story.stage.cast.examples["show_thresholds"] = trial.replace("=1.6", "=1.7")
    story.show("show_campaign_sites download_campaign_sites", **year)


def notices(story):
    notice_id = story.newest("notices", account_id=story.world.operator.id)
    story.post("operator", "open_notice", {"notice_id": notice_id})
    story.post("operator", "mark_notices_read", up_to_id=str(notice_id), keep=False)
    story.post("admin", "retry_outbox")
