"""The whole story, and the scene that it leaves for the sweeps that only read.

To bring new routes into the sweeps, add one module to `chapters`. It is found by itself:

    from tests.sweeps.who import AGENCY, READERS

    MAY_REACH = {"show_visits api.list_visits": READERS, "add_visit": AGENCY}

    def visits(story):
        story.post("agency", "add_visit", note=story.text("visit", READERS))
        story.show("show_visits api.list_visits", facility_id="approved")

    STEPS = {visits: "filing.decisions"}

`STEPS` gives each step the `module.function` that it follows, or None for the end of the story.
Steps that follow the same one keep the order of their modules' names, then that of `STEPS`.
`MAY_REACH`, `OWN_RECORDS` and `ON_OTHER_RECORDS` add to the tables in `who`. All are optional.
"""

import pkgutil
from collections import defaultdict
from contextlib import contextmanager
from functools import cache
from importlib import import_module

from app.settings import Settings
from tests.sweeps import chapters, who
from tests.sweeps.chapters import filing, inventory, people, publication, register, scripts
from tests.sweeps.stage import routes, staged, url
from tests.sweeps.story import Story

_MAIN_STEPS = (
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

_MODULES = [
    import_module(f"{chapters.__name__}.{name}")
    for name in sorted(found.name for found in pkgutil.iter_modules(chapters.__path__))
]


def _declared(table):
    return [getattr(module, table) for module in _MODULES if hasattr(module, table)]


def _steps():
    followers = defaultdict(list, {None: list(_MAIN_STEPS)})
    for steps in _declared("STEPS"):
        for step, after in steps.items():
            followers[after].append(step)

    def following(name):
        for step in followers.pop(name, ()):
            yield step
            yield from following(f"{step.__module__.rpartition('.')[2]}.{step.__name__}")

    steps = list(following(None))
    assert not followers, f"the story has no step {list(followers)} to follow"
    return steps


def _may_reach():
    merged = dict(who.MAY_REACH)
    for table in _declared("MAY_REACH"):
        for names, allowed in table.items():
            for route in names.split():
                assert route not in merged, f"{route} is in two MAY_REACH tables"
                merged[route] = allowed
    return merged


STEPS = _steps()
MAY_REACH = _may_reach()
OWN_RECORDS = set(who.OWN_RECORDS).union(*_declared("OWN_RECORDS"))
ON_OTHER_RECORDS = who.ON_OTHER_RECORDS.union(*_declared("ON_OTHER_RECORDS"))


def tell(stage):
    for name, route in routes().items():
        if "GET" in route.methods and not route.param_convertors:
            stage.cast.examples[name] = url(name)
    story = Story(stage)
    for step in STEPS:
        step(story)
    for number in range(1, story.newest("declarations") + 1):
        for route in ("show_declaration", "show_review"):
            stage.cast.other_states.append(url(route, declaration_id=number))
    return story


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
