"""The agency reviews, freezes and publishes its years as a submission, twice."""

from app.records.long_tasks import begin_task, finish_task
from app.records.tables.tasks import TaskProgress
from tests.support.world import YEAR
from tests.sweeps.stage import Call, url
from tests.sweeps.who import AGENCY, READERS

_PAGES = """show_submission show_submission_recalculations download_submission_recalculations
    show_submission_annex_i show_submission_downloads download_submission
    show_submission_publication api.read_submission api.compare_submission api.export_submission"""
MAY_REACH = {
    f"""{_PAGES} show_submissions show_submission_review save_joint_answers accept_submission_gaps
    carry_submission_sites
    freeze_years fill_submission_workbook publish_years withdraw_years api.list_submissions
    api.review_submission api.answer_joint_doubts api.freeze_submission api.read_task
    api.fill_submission_workbook api.publish_submission api.withdraw_submission""": AGENCY
}
OWN_RECORDS = ("api.read_task",)


def submitting(story):
    post, stage, span = story.post, story.stage, {"first_year": YEAR, "last_year": YEAR}
    page = url("show_submission_review", **span)

    def send(method, route, body, at=None, *, keep=False):
        call = Call("agency", url(f"api.{route}", **(at or {})), method, json=body)
        return stage.change(call, keep=keep)

    review = stage.send(Call("agency", url("api.review_submission", **span))).json()
    doubt = next(each for each in review["doubts"] if not each["answer"])
    years = [{"year": YEAR, "figures": doubt["years"][0]["figures"]}]
    answer = {"key": doubt["key"], "years": years, "reason": "Checked."}
    send("PUT", "answer_joint_doubts", {"answers": [answer]})
    typed = {f"reason-{doubt['key']}": story.text("joint", AGENCY)}
    post("agency", "save_joint_answers", on=page, **typed)
    post("agency", "accept_submission_gaps", on=page, keep=False, codes="060203", reason="None.")
    post("agency", "carry_submission_sites", on=page, keep=False, sector="060101")

    send("POST", "freeze_submission", span | {"name": story.text("january", READERS)}, keep=True)
    words = {"name": story.text("february", READERS), "note": story.text("submitting", AGENCY)}
    post("agency", "freeze_years", on=page, **words)
    own = {"submission_id": story.newest("submissions")}
    post("agency", "fill_submission_workbook", own, allow_incomplete="yes")
    send("POST", "fill_submission_workbook", None, own)
    send("PUT", "publish_submission", {"accept_difference": True}, own)
    post("agency", "publish_years", own, accept_difference="yes", accept_open="yes")
    post("agency", "withdraw_years", own, keep=False)
    send("DELETE", "withdraw_submission", None, own)
    story.show(_PAGES, **own)
    story.show("show_submission_review api.review_submission", query=span)
    with stage.database.writing() as db:
        token = begin_task(db, story.world.agency, title="Freezing", progress=TaskProgress())
        finish_task(
            db, token, status=200, headers=[("content-type", "application/json")], body=b"{}"
        )
    story.show("api.read_task", token=token)


STEPS = {submitting: "scripts.inventories"}
