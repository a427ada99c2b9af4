"""What was frozen keeps its figures and verdicts when a later release corrects a rule."""

import csv
import io
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import pytest
from openpyxl import load_workbook
from pydantic import TypeAdapter
from sqlalchemy import text

from app.domain.balance.findings import Level
from app.domain.errors import InputError
from app.domain.inventory.methods.table import METHODS
from app.domain.inventory.placement import Placement
from app.domain.inventory.plan import Method
from app.domain.inventory.planning import checks
from app.domain.inventory.reported import Exclusion
from app.domain.inventory.snapshot import Snapshot
from app.domain.messages import verbatim
from app.records.publication import (
    cautions,
    comparing,
    freezing,
    frozen,
    grounds,
    live,
    verification,
)
from tests.api.calling import Caller, token_for
from tests.released.release import FIRST, agency_api, changed_replies, person
from tests.support.command_line import solvent_ledger
from tests.support.documents import pdf_text
from tests.support.frozen_country import PLAN, Country

pytestmark = pytest.mark.only_on("sqlite")

CORRECTED = "2019-F1 keeps its figures, but a rule behind 060101"


@pytest.fixture
def api(upgraded, client, database):
    return agency_api(client, database)


@pytest.fixture
def doubled_sums(monkeypatch):
    """`facility-sum` gives twice what it did."""
    entry = METHODS[Method.FACILITY_SUM]

    def run(work):
        outcome = entry.run(work)
        return replace(outcome, nmvoc=outcome.nmvoc and outcome.nmvoc + outcome.nmvoc)

    monkeypatch.setitem(METHODS, Method.FACILITY_SUM, replace(entry, run=run))


@pytest.fixture
def added_fields(monkeypatch):
    """The snapshot's terms and each of its balances have one more field."""

    @dataclass(frozen=True, slots=True, kw_only=True)
    class Terms(grounds.Terms):
        added: int = 5

    fields = [*grounds.UsedBalance.__annotations__.items(), ("added", int)]
    wider = NamedTuple("UsedBalance", fields)
    wider._field_defaults = grounds.UsedBalance._field_defaults | {"added": 5}
    wider._make = lambda row: wider(*row, 5)
    monkeypatch.setattr(frozen, "TERMS_JSON", TypeAdapter(Terms))
    monkeypatch.setattr(frozen, "UsedBalance", wider)
    monkeypatch.setattr(live, "UsedBalance", wider)


def refuse_sectors(monkeypatch, *keys):
    def new_rule(plan):
        for key in {sector.key for sector in plan.sectors if sector.method} & {*keys}:
            yield checks.PlanFinding("new", Level.ERROR, key, verbatim(f"Mend {key}."))

    monkeypatch.setattr(checks, "_double_counting", new_rule)


def test_under_a_changed_method_it_opens_verifies_and_exports_as_before(
    api, doubled_sums, added_fields, visitor, database
):
    assert changed_replies(api) == []
    # Car manufacture emits 81 t of the 865.4 t, and is the only sum of sites.
    outcome = solvent_ledger("verify")
    assert outcome.exit_code == 0
    assert "is intact, but was made under earlier rules" in outcome.stdout
    assert "946.4 t (incomplete) instead of 865.4 t" in outcome.stdout
    checked = api("GET", "/frozen/1/verification")
    assert (checked["intact"], checked["standing"]) == (True, "earlier-rules")
    assert checked["emissions_today_t"] == pytest.approx(946.4)
    page = visitor(person(database, "agency")).get("/frozen/1").submit("Check and recompute")
    assert (page.errors, "made under earlier rules" in page.text) == ([], True)
    assert api("PUT", "/frozen/2/publication", {"accept_difference": True})["published"]


def test_its_difference_from_the_live_one_is_put_down_to_the_rule(api, doubled_sums):
    compared = api("GET", "/frozen/comparison?before=1&after=live-2019")

    assert compared["total"]["before_t"] == 865.4
    assert compared["total"]["parts_t"]["corrected-rules"] == 81
    assert sum(compared["total"]["parts_t"].values()) == pytest.approx(
        compared["total"]["after_t"] - 865.4
    )
    assert api("GET", "/frozen/comparison?before=1&after=1")["parts"] == []


def test_under_a_changed_placement_its_sites_and_areas_stay(api, monkeypatch, visitor, database):
    agency = visitor(person(database, "agency"))
    new = api("POST", "/frozen", {"year": 2019, "name": "New"}, status=201)["id"]
    pages = ("sectors/060108/sites", "sectors/060101/sites", "left-out", "areas")

    def traced():
        return [agency.get(f"/frozen/{each}/{page}").text for each in (1, new) for page in pages]

    before = traced()
    monkeypatch.setattr(Placement, "place", lambda *_, **__: Exclusion.NO_ACTIVITY)

    assert "42.0" in before[0]
    assert traced() == before
    assert changed_replies(api) == []


def test_a_frozen_plan_that_a_new_rule_refuses_is_still_compared_by_cause(api, monkeypatch):
    refuse_sectors(monkeypatch, "060101")

    assert changed_replies(api) == []
    assert api("GET", "/frozen/comparison?before=1&after=2")["parts"][0]["cause"] == "new-sites"
    outcome = solvent_ledger("verify")
    assert (outcome.exit_code, "would refuse to compile it" in outcome.stdout) == (0, True)


def test_whoever_reads_or_sends_it_is_told_of_its_plans_error(api, monkeypatch, visitor, database):
    agency = visitor(person(database, "agency"))
    told = "2019-F1 keeps its figures, but today's rules find an error in its plan. Mend 060101."
    refuse_sectors(monkeypatch, "060101")

    assert told in agency.get("/frozen/1").text
    assert told in agency.get("/frozen/annex-i?frozen=1").submit("Show the changes").text
    assert told in " ".join(api("POST", "/frozen/1/annex-i")["messages"])


def test_a_verdict_that_alone_has_changed_is_named(world, visitor, monkeypatch):
    frozen_id = Country(world).freeze()

    def called_complete(stored):
        """As if earlier rules had passed 2D3d and the total."""
        then = frozen.result_of(stored)
        categories = (replace(x, missing=()) if x.nfr == "2D3d" else x for x in then.categories)
        return replace(then, categories=tuple(categories), total=replace(then.total, missing=()))

    for module in (verification, comparing):
        monkeypatch.setattr(module, "result_of", called_complete)

    assert "the same total, but another verdict on 2D3d:" in solvent_ledger("verify").stdout
    page = visitor(world.agency).get(f"/frozen/compare?before={frozen_id}&after=live-2019")
    assert "Complete in only one of the two: 2D3d." in page.text
    assert "Nothing differs" not in page.text


def test_a_stored_plan_that_a_new_rule_refuses_opens_and_is_mended_bit_by_bit(
    world, visitor, monkeypatch
):
    country, agency = Country(world), visitor(world.agency)
    refuse_sectors(monkeypatch, "060105", "060108")

    plan = agency.get("/inventory/2019").follow("See what to mend in the plan")
    assert "Mend 060105." in plan.text
    for address in ("plans", "2019/statistics", "trends", "2019/left-out"):
        assert agency.get(f"/inventory/{address}").status == 200
    country.set_national(1100)
    half_mended = PLAN.partition('[[sector]]\nsnap = "060108"')[0]
    plan = plan.follow("Edit the full text").submit("Save", {"text": half_mended})
    assert ("Mend 060105." in plan.text, "Mend 060108." in plan.text) == (True, False)
    assert plan.follow("Edit the full text").submit("Save", {"text": PLAN}).errors


def test_the_version_of_the_rules_is_recorded_and_sealed(api, database, monkeypatch):
    monkeypatch.setattr(freezing, "RULES_VERSION", 99)
    new = api("POST", "/frozen", {"year": 2019, "name": "New"}, status=201)
    assert (api("GET", "/frozen/1")["rules_version"], new["rules_version"]) == (1, 99)
    assert api("GET", f"/frozen/{new['id']}/verification")["standing"] == "reproduced"

    with database.writing() as db:
        db.execute(text("DROP TRIGGER frozen_inventories_no_update"))
        db.execute(text("UPDATE frozen_inventories SET rules_version = 2"))

    for frozen_id in (1, new["id"]):
        assert api("GET", f"/frozen/{frozen_id}/verification")["standing"] == "altered"
    assert solvent_ledger("verify").exit_code == 1


def test_what_the_first_release_froze_does_not_pass_for_free_of_doubt(api, visitor, database):
    read, agency = api("GET", "/frozen/1"), visitor(person(database, "agency"))
    assert (read["open_doubts"], read["inventory"]["doubts"]) == (None, None)
    for page in ("/frozen", "/frozen/1", "/frozen/2/publication"):
        assert "not looked for" in agency.get(page).text
    report = agency.client.get("/frozen/1/download?export=methods&format=pdf").content
    assert "Doubts were not looked for" in pdf_text(report)


def test_a_conversion_that_the_first_release_divided_by_is_kept_and_cautioned(
    settings, client, visitor, database
):
    """Release 1.0.0 made this backup. It froze and published 2019 with two such conversions."""
    assert solvent_ledger("restore", FIRST.with_name("divided_conversions.zip")).exit_code == 0
    staff = person(database, "all")
    agency, api = visitor(staff), Caller(client, token_for(database, staff))

    # 2,000 t of glue at 0.25 kg/kg and 900 g/kg emit 450 t. Dividing gave 7,200 t.
    # 1,000 t of ink at 0.5 t/t and 500 g/kg emit 250 t. Dividing gave 1,000 t.
    assert "were 7,200 t" in agency.get("/frozen/1/sectors/060405").text
    assert "were 450 t" in agency.get("/inventory/2019/sectors/060405").text
    compared = api("GET", "/frozen/comparison?before=1&after=live-2019")
    assert compared["total"]["parts_t"]["corrected-rules"] == pytest.approx(-6_750 - 750)
    assert solvent_ledger("verify").exit_code == 0

    told = "2019-F1 keeps its figures, but a rule behind 060403 and 060405 has been corrected."
    rejudged = "today's rules would call 2D3d and 2D3i incomplete"
    pages = [agency.get(f"/frozen/1{x}").text for x in ("", "/sectors/060405", "/publication")]
    for said in (*pages, " ".join(api("POST", "/frozen/1/annex-i")["messages"])):
        assert (told in said, rejudged in said) == (True, True)


def test_where_no_figure_is_corrected_none_is_said_to_be(api, visitor, database):
    page = visitor(person(database, "agency")).get("/frozen/1").text
    assert ("has been corrected" in page, "error in its plan" in page) == (False, False)


def test_the_caution_goes_wherever_the_total_does(settings, client, visitor, database):
    assert solvent_ledger("restore", FIRST.with_name("divided_conversions.zip")).exit_code == 0
    staff = person(database, "all")
    agency, api = visitor(staff), Caller(client, token_for(database, staff))
    told, public = "a rule behind 060403 and 060405", "rules that have since been corrected"

    def rows(address):
        return list(csv.DictReader(io.StringIO(agency.client.get(address).text)))

    tables = ("sectors", "categories", "steps", "tidy", "speciation", "months", "areas")
    for address in (
        *(f"/frozen/1/download?export={each}&format=csv" for each in tables),
        "/frozen/all-years?format=csv",
        "/frozen/compare/download?before=1&after=live-2019&format=csv",
    ):
        assert {told in row["caution"] for row in rows(address)} == {True}, address
    methods = "/frozen/1/download?export=methods&format="
    assert told in " ".join(pdf_text(agency.client.get(f"{methods}pdf").content).split())
    workbook = load_workbook(io.BytesIO(agency.client.get(f"{methods}xlsx").content))
    assert told in workbook.active["A2"].value
    assert told in agency.get("/frozen/compare?before=1&after=live-2019").text
    assert told in api("GET", "/frozen/comparison?before=1&after=live-2019")["caveats"][0]
    assert told in api("GET", "/frozen")["items"][0]["cautions"][0]
    assert "Rules corrected since" in agency.get("/frozen").text

    for page in ("", "/categories/2D3i", "/sectors/060405", "/downloads"):
        said = agency.get(f"/public{page}").text
        assert (public in said, told in said) == (True, False)
    assert {public in row["caution"] for row in rows("/public/download")} == {True}
    assert public in api("GET", "/public/inventories/2019")["caution"]

    new = api("POST", "/frozen", {"year": 2019, "name": "Corrected"}, status=201)["id"]
    assert api("PUT", f"/frozen/{new}/publication", {"accept_difference": True})["cautions"] == []
    assert public not in agency.get("/public").text
    assert "caution" not in rows(f"/frozen/{new}/download?export=sectors&format=csv")[0]
    back = api("PUT", "/frozen/1/publication", {"accept_difference": True})
    assert "replaces the later figures with earlier ones" in back["cautions"][-1]


@pytest.fixture
def two_submissions(world, monkeypatch, request):
    """S1 was frozen before the sum of sites was corrected, and S2 after."""
    Country(world)

    def freeze(name):
        frozen = solvent_ledger("submission", "freeze", "--years", "2019-2019", "--name", name)
        assert frozen.exit_code == 0

    freeze("Sent")
    request.getfixturevalue("doubled_sums")
    for module in (cautions, freezing):
        monkeypatch.setattr(module, "RULES_VERSION", 99)
    freeze("Corrected")


def test_the_caution_goes_with_a_submission_and_its_chapter(
    two_submissions, world, client, visitor, database, tmp_path
):
    agency, api = visitor(world.agency), Caller(client, token_for(database, world.agency))

    for number, expected in ((1, True), (2, False)):
        chapter = tmp_path / f"{number}.pdf"
        written = solvent_ledger("submission", "chapter", f"S{number}", "--output", chapter)
        exported = solvent_ledger("submission", "export", f"S{number}", "--format", "csv")
        for said in (
            agency.get(f"/submissions/{number}").text,
            " ".join(api("GET", f"/submissions/{number}")["cautions"]),
            *(written.stderr, exported.stdout, exported.stderr),
        ):
            assert (CORRECTED in said) == expected
        printed = " ".join(pdf_text(chapter.read_bytes()).split())
        assert ("rules that have since been corrected" in printed) == expected
        assert CORRECTED not in printed


@pytest.mark.parametrize(("before", "after"), [(1, 2), (2, 1), (1, 1), (2, 2)])
def test_a_comparison_of_submissions_has_the_caution_of_either_side_once(
    two_submissions, world, client, visitor, database, tmp_path, before, after
):
    agency, api = visitor(world.agency), Caller(client, token_for(database, world.agency))
    page, file = f"/submissions/{after}/recalculations", tmp_path / "compared.csv"
    command = ("submission", "compare", f"S{after}", "--before", f"S{before}")

    [year] = api("GET", f"/submissions/{after}/comparison?before={before}")["years"]
    said = [agency.get(f"{page}?before={before}").text, " ".join(year["cautions"])]
    said += [solvent_ledger(*command, *more).stderr for more in ((), ("--output", file))]
    downloaded = agency.client.get(f"{page}/download?before={before}&format=csv").text
    for table in (downloaded, file.read_text()):
        said += [row.get("caution", "") for row in csv.DictReader(io.StringIO(table))]

    assert len(said) >= 6
    assert {each.count(CORRECTED) for each in said} == {int(1 in (before, after))}


def test_a_year_that_todays_rules_refuse_is_cautioned(api, monkeypatch):
    def refuse(_):
        raise InputError(verbatim("The unit does not fit."))

    monkeypatch.setattr(Snapshot, "compile", refuse)

    assert "would refuse to compile it" in api("GET", "/frozen/1")["cautions"][0]


def test_a_caution_gives_no_total_to_the_gram(api, monkeypatch):
    entry = METHODS[Method.FACILITY_SUM]

    def run(work):
        outcome = entry.run(work)
        return replace(outcome, nmvoc=outcome.nmvoc and outcome.nmvoc.scaled(Fraction(8, 7)))

    monkeypatch.setitem(METHODS, Method.FACILITY_SUM, replace(entry, run=run))

    # A seventh of 81 t is 11.571429 t.
    assert "of 877 t (incomplete) instead of 865.4 t" in solvent_ledger("verify").stdout
