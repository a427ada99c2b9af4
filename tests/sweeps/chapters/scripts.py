"""The same work through the JSON API."""

from tests.support.world import SITE, YEAR
from tests.sweeps.stage import Call, routes, url
from tests.sweeps.who import ANYONE, READERS


def _send(story, who, name, at=None, /, *, read=None, file=None, keep=True, **body):
    """With the ETag of the address `read`, if one is given."""
    (method,) = routes()[f"api.{name}"].methods
    etag = read and story.stage.send(Call(who, read)).headers["etag"]
    files = {"file": file} if file else None
    call = Call(
        who, url(f"api.{name}", **at or {}), method, files=files, json=body or None, etag=etag
    )
    return story.stage.change(call, keep=keep).json()


def filing(story):
    text, site = story.text, story.add_site("scripted")
    line = text("scripted", READERS)
    balances = [{"snap": "060108", "installation": line, "unit": "t", "I1": 50, "O6": 50}]
    _send(story, "operator", "check_balances", year=YEAR, balances=balances)
    started = _send(story, "operator", "start_declaration", **site, year=YEAR)
    at = {"declaration_id": started["id"]}

    def edit(name, where=at, **options):
        return _send(story, "operator", name, where, read=url("api.read_draft", **at), **options)

    edit("make_nil_return", reason="Closed.")
    edit("undo_nil_return")
    findings = edit("replace_balances", balances=balances)["balances"][0]["findings"]
    warnings = [each["key"] for each in findings if each["level"] == "warning"]
    edit("give_reasons", reasons=dict.fromkeys(warnings, text("explained", READERS)))
    edit("attach_file", file=("<x-i>.html", "<x-i>"))
    edit("remove_attachment", at | {"attachment_id": story.newest("attachments")}, keep=False)
    edit("sign_draft", certified=True)
    _send(story, "inspector", "return_revision", at, number=1, comment="Again.", keep=False)
    _send(story, "inspector", "approve_revision", at, number=1, comment=text("passed", READERS))
    _send(story, "inspector", "reopen_declaration", at, number=1, comment=text("again", READERS))
    story.show("api.read_facility", facility_id=SITE)


def inventories(story):
    year, published = {"year": YEAR}, {"frozen_id": story.newest("frozen_inventories")}
    read = url("api.read_statistics", **year)
    figure = {"series": "pvc_sales", "value": 5, "unit": "t", "source": story.text("pvc", ANYONE)}
    _send(story, "agency", "save_statistics", year, read=read, statistics=[figure])
    _send(
        story, "agency", "remove_statistic", year | {"series": "pvc_sales"}, read=read, keep=False
    )
    _send(story, "agency", "freeze_inventory", **year, name=story.text("later", READERS))
    frozen = {"frozen_id": story.newest("frozen_inventories")}
    _send(story, "agency", "fill_workbook", frozen | {"allow_incomplete": True})
    _send(story, "agency", "publish_frozen", frozen, accept_difference=True, keep=False)
    _send(story, "agency", "withdraw_frozen", published, keep=False)
    story.show("api.read_statistics api.read_inventory api.export_inventory", **year)
