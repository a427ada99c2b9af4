"""The whole story, and the scene that it leaves for the sweeps that only read."""

from contextlib import contextmanager
from functools import cache

from app.settings import Settings
from tests.sweeps.chapters import filing, inventory, people, publication, register, scripts
from tests.sweeps.stage import routes, staged, url
from tests.sweeps.story import Story

CHAPTERS = (
    *(people.own_accounts, people.second_step, people.administration),
    *(register.sites, register.team, register.permits, register.access_requests),
    *(people.campaigns, register.imported_history),
    *(filing.last_year, filing.under_review, filing.still_a_draft, filing.waivers),
    *(filing.nil_return, filing.decisions),
    *(inventory.statistics, inventory.factors, inventory.plans, inventory.scenarios),
    *(publication.freezing, scripts.filing, scripts.inventories, people.notices),
)
# With a mail server named, letters wait in the outbox. No background job runs to send them.
ENVIRONMENT = {"SMTP_HOST": "127.0.0.1", "JOB_ROUND_S": 3600}


def tell(stage):
    for name, route in routes().items():
        if "GET" in route.methods and not route.param_convertors:
            stage.cast.examples[name] = url(name)
    story = Story(stage)
    for chapter in CHAPTERS:
        chapter(story)
    for number in range(1, story.newest("declarations") + 1):
        for route in ("show_declaration", "show_review"):
            stage.cast.other_states.append(url(route, declaration_id=number))


@cache
def _told_once(folder):
    usual = {name.lower(): value for name, value in ENVIRONMENT.items()}
    settings = Settings(data_dir=folder, database_url=None, **usual)
    with staged(settings) as stage:
        tell(stage)
    return settings, stage.cast


@contextmanager
def finished_scene(tmp_path_factory):
    with staged(*_told_once(tmp_path_factory.getbasetemp() / "scene")) as stage:
        yield stage
