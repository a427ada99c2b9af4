"""Declarations in every state, and all that passes between a site and the authority."""

import re

from tests.support.builders import balance
from tests.support.worksheets import OXIDISER, PAINT, PERC, SLUDGE, STACK, TOLUENE
from tests.support.world import SITE, YEAR
from tests.sweeps.stage import Call, url
from tests.sweeps.story import quoted
from tests.sweeps.who import INSPECTOR, READERS, REVIEWERS, TEAM

PAINTING = {"activity": "metal-plastic-painting"}
PLAIN = balance(I1=50_000, O6=8_000)
ROWS = {
    "products": PAINT,
    "stacks": STACK,
    "abatement": OXIDISER,
    "mix": TOLUENE,
    "shipments": SLUDGE,
    "substances": PERC,
}
# Kilograms that no sum gives by chance: O7 of a signed balance, and O7 of a draft.
FILED_KG, DRAFT_KG = "1357.913", "2468.024"


def _start(story, facility_id, readers, *, name, sold_kg):
    """A draft with an attachment and a row on each worksheet."""
    post, text = story.post, story.text
    post("operator", "start_year", {"facility_id": facility_id, "year": YEAR})
    at = {"declaration_id": story.newest("declarations")}
    if carried_over := story.newest("draft_balances", **at):
        post("operator", "remove_activity", at | {"balance_id": carried_over})
    post("operator", "add_activity", at, **PAINTING, installation=text(f"{name}line", readers))
    part = at | {"balance_id": story.newest("draft_balances")}
    post("preparer", "save_balance_form", part, O7=sold_kg, solids="20000")
    story.stage.cast.readers[sold_kg] = readers
    for sheet_name, row in ROWS.items():
        sheet = part | {"sheet_name": sheet_name}
        named = row if sheet_name == "mix" else row | {"name": text(name + sheet_name, readers)}
        cells = {f"r1-{column}": str(value) for column, value in named.items()}
        post("operator", "save_worksheet", sheet, row="r1", **cells)
    post("operator", "attach_file", at, file=("<x-i>=1+1 é{0}%s.html", "<x-i>evidence</x-i>"))
    return at, part


def _sign(story, at):
    address = url("show_reasons", **at)
    page = story.stage.send(Call("operator", address))
    reasons = dict.fromkeys(re.findall(r'<textarea[^>]* name="(.+?)"', page.text))
    given = {key: story.text("reason", READERS) for key in reasons}
    story.post("operator", "save_reasons_form", at, **given)
    story.post("operator", "sign", at, certified="yes")


def last_year(story):
    """Approved, queried by the agency, and with one amendment refused and another asked for."""
    post, text = story.post, story.text
    at = {"declaration_id": story.world.approved(balance(I1=9_000, O6=900), year=YEAR - 1)}
    post("agency", "query_declaration", at, number="1", query=text("query", REVIEWERS))
    post("inspector", "answer_agency_query", at, answer=text("answer", REVIEWERS))
    post("agency", "query_declaration", at, number="1", query=text("query", REVIEWERS))
    post("inspector", "reopen_declaration", at, number="1", comment="Again.", keep=False)
    post("operator", "ask_to_amend", at, reason=text("amendment", READERS))
    request = at | {"request_id": story.newest("amendment_requests")}
    post("inspector", "decide_on_amendment", request, granted="no", reason=text("kept", READERS))
    post("operator", "ask_to_amend", at, reason=text("amendment", READERS))
    story.show("show_amendment show_balance_move", **at, position=0)


def under_review(story):
    """Signed, returned and signed again, with questions and an internal note."""
    post, text = story.post, story.text
    at, part = _start(story, SITE, READERS, name="filed", sold_kg=FILED_KG)
    _sign(story, at)
    post("inspector", "return_declaration", at, number="1", comment=text("return", READERS))
    post("operator", "save_balance_form", part, O2="10")
    _sign(story, at)
    post("inspector", "ask_question", at, subject="0-O6", text=text("question", READERS))
    thread = at | {"thread_id": story.newest("threads")}
    post("preparer", "reply_to_thread", thread, text=text("reply", READERS))
    post("inspector", "settle_question", thread, keep=False)
    post("agency", "add_internal_note", at, number="2", text=text("note", REVIEWERS))
    story.show(
        """show_declaration show_review show_history show_comparison show_questions show_waivers
        show_revision download_revision_pdf download_revision_json download_filed_attachment
        show_filed_worksheets show_receipt api.read_declaration api.read_for_review
        api.list_revisions api.read_revision api.download_copy_of_record api.download_record
        api.download_filed_attachment""",
        **at,
        number=2,
        position=0,
    )


def still_a_draft(story):
    post, text = story.post, story.text
    story.add_site("drafting")
    at, part = _start(story, "drafting", TEAM, name="draft", sold_kg=DRAFT_KG)
    sheet = part | {"sheet_name": "products"}
    rows = (
        f"Product,Unit,Purchases,Solvent by mass (%)\n{quoted(text('uploaded', TEAM))},kg,10,50\n"
    )
    preview = post("operator", "bring_in_rows", sheet, file=("<x-i>.csv", rows))
    post("operator", "bring_in_rows", sheet, on=preview)
    post("operator", "remove_rows", sheet | {"which": "all"}, keep=False)
    post("operator", "save_activity", part, installation="Line 2", keep=False)
    post("operator", "remove_activity", part, keep=False)
    attachment = at | {"attachment_id": story.newest("attachments")}
    post("operator", "detach_file", attachment, keep=False)
    post("operator", "save_balance_form", part, O4=text("unread", TEAM))
    story.show(
        """show_new_activity show_activity show_activity_removal show_balance show_nil_return
        show_reasons show_answers show_worksheet show_incoming_rows download_worksheet
        show_attachments download_draft_attachment api.read_draft api.download_attachment""",
        **sheet | attachment,
    )
    story.show("show_rows_removal", **sheet, query={"which": "all"})


def waivers(story):
    post, text = story.post, story.text
    story.add_site("waiving")
    rows = f"facility_id,year,snap,unit,I1,O1,O6\nwaiving,{YEAR},060108,kg,1000,50,1200\n"
    preview = post("operator", "upload_balances", file=("<x-i>.csv", rows))
    post("operator", "upload_balances", on=preview)
    at = {"declaration_id": story.newest("declarations")}
    post("operator", "ask_for_waiver", at, explanation=text("waiver", TEAM | INSPECTOR))
    first = {"waiver_id": story.newest("waiver_requests")}
    post("inspector", "decide_on_waiver", first, granted="no", reason=text("no", READERS))
    post("operator", "ask_for_waiver", at, explanation=text("waiver", TEAM | INSPECTOR))
    second = {"waiver_id": story.newest("waiver_requests")}
    post("operator", "withdraw_waiver_request", at | second, keep=False)
    story.show("show_waiver", **second)
    story.show("download_balances_template", query={"year": YEAR})


def nil_return(story):
    post = story.post
    at = {"declaration_id": story.world.draft(site="closed")}
    post("operator", "make_nil_return", at, reason=story.text("nil", READERS))
    post("operator", "undo_nil_return", at, keep=False)
    post("operator", "sign", at, certified="yes")
    post("inspector", "approve_declaration", at, number="1")


def decisions(story):
    post, text, world = story.post, story.text, story.world

    def submitted(site):
        story.add_site(site)
        return {"declaration_id": world.submitted(PLAIN, site=site)}

    returned, approved, aside = map(submitted, ("returned", "approved", "aside"))
    post("inspector", "return_declaration", returned, number="1", comment=text("return", READERS))
    post("inspector", "approve_declaration", approved, number="1", comment=text("fine", READERS))
    moved = {"installation": text("moved", READERS), "reason": text("move", READERS)}
    post("inspector", "move_balance_to_activity", approved | {"position": 0}, **PAINTING, **moved)
    post("inspector", "approve_batch", ticked=f"{aside['declaration_id']}:1")
    post("agency", "set_revision_aside", aside, number="1", reason=text("aside", READERS))

    silent = story.add_site("silent") | {"year": YEAR}
    figures = {"unit": "t", "I1": "50", "O6": "8", "reason": text("entered", READERS)}
    post("inspector", "save_entered_figures", silent, **PAINTING, **figures)
    post(
        "preparer", "file_own_figures", {"declaration_id": story.newest("declarations")}, keep=False
    )
    story.show("show_figures_entry", **silent)
