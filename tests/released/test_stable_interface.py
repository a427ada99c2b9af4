"""What a release offers to scripts goes on working: see docs/reference/stability.md."""

import inspect
import re
from enum import Enum
from pkgutil import resolve_name
from typing import get_args

import pytest
import typer
from fastapi.dependencies.utils import get_flat_params

from app import scripting
from app.cli.main import COMMANDS, program_of
from app.main import create_app
from app.settings import Settings
from tests.support.messages import said
from tests.support.shared_data import ROOT
from tests.sweeps.stage import routes

NEEDED = "needed"


def choices(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [member.value for member in annotation]
    if isinstance(annotation, str):
        return [annotation]
    return [choice for each in get_args(annotation) for choice in choices(each)]


def of_command(name, command):
    """What each command and parameter offers, as words."""
    yield name, [*getattr(command, "commands", ())]
    for position, each in enumerate(command.params):
        offers = [*choices(each.type_descriptor.annotation), *[NEEDED] * each.required]
        offers += ["repeated"] * (each.multiple or each.nargs == -1)
        for flag in each.opts:
            yield f"{name} {flag if flag.startswith('-') else f'#{position}'}", offers
    for part, subcommand in getattr(command, "commands", {}).items():
        yield from of_command(f"{name} {part}", subcommand)


def of_python(name, value):
    if not isinstance(value, type):
        yield name, []
        for position, each in enumerate(inspect.signature(value).parameters.values()):
            offers = [f"#{position}"] * (each.kind is not each.KEYWORD_ONLY)
            offers += ["named"] * (each.kind is not each.POSITIONAL_ONLY)
            yield f"{name} {each.name}", offers + [NEEDED] * (each.default is each.empty)
    else:
        yield (
            name,
            [*dir(value), *choices(value)],
        )


def interface():
    found = dict(of_command("solvent-ledger", typer.main.get_command(program_of(COMMANDS))))
    public = {name: getattr(scripting, name) for name in scripting.__all__}
    for name, value in (public | {"create_app": create_app}).items():
        found.update(of_python(name, value))
    found["Settings"] = []
    for name, field in Settings.model_fields.items():
        found[f"Settings {name}"] = choices(field.annotation) + [NEEDED] * field.is_required()
    return {name: set(offers) for name, offers in found.items()}


def released_lines(name):
    lines = (ROOT / "tests/released" / name).read_text("utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


def released_offers(name):
    pairs = (line.split(":") for line in released_lines(name))
    return {name: set(offers.split()) for name, offers in pairs}


def assert_nothing_narrowed(released, now):
    assert len(released) > 100
    assert released.keys() - now.keys() == set()
    for name, offers in now.items():
        before = released.get(name, set())
        assert before - {NEEDED} <= offers, f"{name} is narrower"
        if name.rpartition(" ")[0] in released:
            assert NEEDED not in offers - before, f"{name} is newly needed"


def test_nothing_that_was_released_is_removed_or_narrowed():
    assert_nothing_narrowed(released_offers("interface.txt"), interface())


def test_every_function_that_the_first_manual_named_takes_what_it_took():
    released, now = released_offers("python_names.txt"), {}
    for name in (name for name in released if " " not in name):
        value = resolve_name(name.removesuffix("()"))
        found = of_python(name, value.__init__ if name.endswith("()") else value)
        now |= {key: set(offers) for key, offers in found if not key.endswith(" self")}

    assert_nothing_narrowed(released, now)


def test_every_route_of_the_pages_is_there_with_its_query():
    now = {}
    for route in routes().values():
        params = get_flat_params(route.dependant)
        names = {
            n for x in params for n in getattr(x.field_info.annotation, "model_fields", [x.alias])
        }
        now |= {(method, route.path_format): names for method in route.methods}
    released = [line.split() for line in released_lines("routes.txt")]

    assert len(released) > 200
    assert {(method, path) for method, path, *_ in released} - now.keys() == set()
    assert [path for method, path, *names in released if set(names) - now[method, path]] == []


def test_the_manuals_script_prints_what_the_manual_says(capsys, monkeypatch):
    manual = (ROOT / "docs/reference/python.md").read_text("utf-8")
    script, printed = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", manual, re.S).groups()
    monkeypatch.chdir(ROOT)

    exec(script, {})

    assert capsys.readouterr().out == printed


def test_a_script_cannot_compile_a_balance_that_has_an_error():
    content = b"facility_id,year,snap,unit,I1,O6\nA,2019,060101,t,10,20\n"
    rows = scripting.read_balances(content, "balances.csv").rows

    with pytest.raises(scripting.RefusalError) as refusal:
        scripting.compile_balances(rows, plan=scripting.shipped_plan("france"), year=2019)

    assert said(refusal.value.message).startswith("Site A, 2019: ")
