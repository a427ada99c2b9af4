"""The manual's lists of settings, commands and findings are those of the product."""

import re

import pytest
import typer

from app.cli.main import COMMANDS, program_of
from app.domain.checks.codes import FINDING_TITLES
from app.domain.declarations.scripted import ASKED_ON_PAGES_ONLY
from app.settings import Settings
from tests.support.shared_data import ROOT

FLAG = re.compile(r"--[a-z][a-z-]*")


def page(name):
    return (ROOT / "docs/reference" / name).read_text(encoding="utf-8")


def second_cells(text):
    """By each name in code type that a row's first cell holds."""
    rows = re.findall(r"^\| (`.+?`) \| (.+?) \|", text, re.MULTILINE)
    return {name: cell for names, cell in rows for name in re.findall(r"`(.+?)`", names)}


def flags_of(command):
    own = {flag for each in command.params for flag in each.opts if flag.startswith("--")}
    return own.union(*map(flags_of, getattr(command, "commands", {}).values()))


def test_the_findings_listed_are_those_that_exist():
    assert second_cells(page("checks.md")).keys() == FINDING_TITLES.keys()


def test_the_warnings_that_a_script_may_leave_unanswered_are_listed():
    paragraph = page("api.md").split("may leave unanswered\n\n")[1].split("\n\n")[0]
    assert set(re.findall(r"`(.+?)`", paragraph)) == ASKED_ON_PAGES_ONLY


def test_the_settings_listed_are_those_that_exist():
    assert second_cells(page("settings.md")).keys() == set(map(str.upper, Settings.model_fields))


def test_each_setting_is_listed_with_its_default():
    listed = second_cells(page("settings.md"))
    # The time zone's default gives way to the set-up page.
    defaults = {
        name.upper(): f"`{str(field.default).lower()}`"
        for name, field in Settings.model_fields.items()
        if field.default not in (None, "") and name != "time_zone"
    }
    assert {name: listed[name] for name in defaults} == defaults


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_is_listed_with_just_its_flags_and_subcommands(name):
    command = typer.main.get_command(program_of([name])).commands[name]
    section = page("commands.md").split(f"\n## `{name}`\n")[1].split("\n## ")[0]
    of_any_file = set(FLAG.findall(page("reading-files.md")))
    listed = set(FLAG.findall(section))

    assert listed <= flags_of(command) <= listed | of_any_file
    assert set(getattr(command, "commands", ())) <= set(re.findall(r"[\w-]+", section))
