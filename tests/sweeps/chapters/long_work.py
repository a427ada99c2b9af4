"""An upload that is still under way."""

from app.records.long_tasks import begin_task
from app.records.tables.tasks import TaskProgress
from tests.sweeps.who import OPERATOR

MAY_REACH = {"show_progress": OPERATOR}
OWN_RECORDS = ("show_progress",)


def under_way(story):
    with story.stage.database.writing() as db:
        progress = TaskProgress("Drafts saved", 400, 1_000)
        token = begin_task(db, story.world.operator, title="Saving the drafts", progress=progress)
    story.show("show_progress", token=token)


STEPS = {under_way: None}
