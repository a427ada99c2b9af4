"""Sites, their teams, their permits and the requests to join them."""

from tests.support.world import OTHER_SITE, SITE, YEAR
from tests.sweeps.stage import hostile, url
from tests.sweeps.story import quoted
from tests.sweeps.who import ADMIN, ANYONE, INSPECTOR, OPERATOR, READERS, SIGNED_IN

KNOWN_TO = READERS | ADMIN


def sites(story):
    post, text = story.post, story.text
    site = {"facility_id": SITE}
    details = {part: text(part, ANYONE) for part in ("name", "company", "address", "town")}
    post("inspector", "save_site_details", site, **details, longitude="2.35", latitude="48.85")
    post(
        "admin", "add_site", facility_id="=A/1 <x-i>?#%", name=text("added", ANYONE), area_code="N"
    )
    story.show("show_site show_site_timeline show_site_details show_closure show_team", **site)

    closed = story.add_site("closed")
    reason = text("closure", KNOWN_TO)
    post("inspector", "close_site", closed, closed_on=f"{YEAR}-06-30", reason=reason)
    post("inspector", "reopen_site", closed, keep=False)

    sold = story.add_site("sold")
    buyer = {"name": text("buyer", KNOWN_TO), "email": "buyer@example.org"}
    names = {"site_name": text("renamed", ANYONE), "company": text("purchaser", ANYONE)}
    when = {"transferred_on": f"{YEAR}-02-01", "first_year": str(YEAR)}
    post("inspector", "transfer_site", sold, **buyer, **names, **when)
    post("inspector", "undo_site_transfer", sold, undone_year=str(YEAR), keep=False)
    story.show("show_transfer", **sold)


def team(story):
    post, site = story.post, {"facility_id": SITE}
    name = story.text("consultant", KNOWN_TO)
    post("operator", "invite_to_team", site, name=name, email="consultant@example.org")
    member = site | {"grant_id": story.newest("site_grants")}
    post("operator", "save_member", member, ends_on="2100-01-31")
    post("operator", "remove_member", member, keep=False)
    story.show("show_member", **member)


def permits(story):
    post, site = story.post, {"facility_id": SITE}
    # An installation that no balance names yet is kept in lower case, so this one has no mark.
    where = {"activity": "metal-plastic-painting", "installation": hostile("line")}
    limits = {"reference": story.text("permit", KNOWN_TO), "fugitive_pct": "12,5"}
    post("inspector", "add_permit", site, first_year="2010", known="", **where, **limits)
    permit = site | {"permit_id": story.newest("permits")}
    post("inspector", "change_permit", permit, waste_gas_mg_c_nm3="50")
    post("inspector", "remove_permit_limits", permit, keep=False)
    story.show("show_permits show_new_permit show_permit", **permit)


def access_requests(story):
    post, text = story.post, story.text
    concerned = OPERATOR | INSPECTOR | ADMIN

    def ask_for_new_site(name):
        details = {"name": text(name, concerned), "town": "Lyon", "area_code": "N"}
        post("operator", "ask_for_new_site", **details, justification=text("why", concerned))
        return {"request_id": story.newest("access_requests")}

    refused = ask_for_new_site("unwanted")
    post("inspector", "refuse_access_request", refused, reason=text("refusal", concerned))
    waiting = ask_for_new_site("wanted")
    page = url("show_access_request", **waiting)
    post("inspector", "approve_access_request", waiting, on=page, facility_id="7", keep=False)
    post("operator", "withdraw_access_request", waiting, keep=False)
    story.show("show_access_request", **waiting)

    elsewhere = {"facility_id": OTHER_SITE}
    post("preparer", "ask_for_site", elsewhere, justification=text("joining", SIGNED_IN))
    story.show("show_site_request", **elsewhere)


def imported_history(story):
    story.add_site("old")
    line = quoted(story.text("imported", KNOWN_TO | ANYONE))
    rows = f"facility_id,year,snap,installation,unit,I1,O6\nold,{YEAR - 1},060101,{line},t,90,9\n"
    preview = story.post("admin", "preview_import", kind="balances", file=("<x-i>.csv", rows))
    story.post("admin", "confirm_import", on=preview)
