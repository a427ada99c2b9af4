"""Two entries of the register become one site, and nothing that was signed or frozen changes."""

from datetime import date

import pytest
from sqlalchemy import delete, select, update

from app.domain.declarations.workflow import State
from app.domain.ledgers.ledger import LineRole
from app.records.campaigns.duties import filing_duties
from app.records.errors import ConflictError
from app.records.inventories.compiling import compile_year
from app.records.inventories.options import carry_forward, options_for
from app.records.ledgers.keepers import Keeper, keeper_in
from app.records.merges.merging import merge_sites
from app.records.publication.freezing import freeze_inventory
from app.records.review.decisions import reopen
from app.records.tables.accounts import SiteGrant
from app.records.tables.campaigns import Ruling
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Facility
from app.records.tables.ledgers import LedgerAnswer
from app.records.tables.transfers import Transfer
from app.records.upkeep.verification import find_alterations
from tests.support.builders import balance
from tests.support.command_line import solvent_ledger
from tests.support.messages import said
from tests.support.world import OTHER_SITE, SITE, YEAR

TWIN = "0006401000"
COMPARE = f"/register/merge?kept={SITE}&other={TWIN}"
WHY = {"reason": "One plant."}


def cars(kg):
    return balance("060101", I1=kg)


@pytest.fixture
def split(world):
    """Last year under the old id, and this year under the new."""
    world.add_site(TWIN, town="Bourg")
    world.approved(cars(40_000), year=YEAR - 1)
    world.approved(cars(42_000), site=TWIN)
    return world


def car_sector(world):
    with world.database.reading() as db:
        return compile_year(db, None, year=YEAR).sector("060101")


def alterations(world):
    with world.database.reading() as db:
        return said(*find_alterations(db))


def merge(world, kept=SITE, other=TWIN):
    with world.database.writing() as db:
        merge_sites(db, None, kept_id=kept, other_id=other, standing={}, reason="Twice.")


def test_a_merged_site_has_both_histories_and_is_no_longer_missing(split, visitor):
    with split.database.writing() as db:
        freeze_inventory(db, split.agency, year=YEAR, name="Before")
    assert not car_sector(split).complete
    admin = visitor(split.admin)

    proposal = admin.get("/register/merge").follow(f"Compare {SITE}, {TWIN}")
    page = proposal.submit("Merge the sites", WHY)

    assert f"Also known as {TWIN}" in page.text
    assert "Bourg" in page.text
    assert f"Merged site {TWIN}" in page.text.replace(":", "")
    site = visitor(split.inspector).get(f"/sites/{TWIN}")
    assert "40,000" in site.text
    assert "42,000" in site.text
    assert site.text.count("Approved") >= 4
    assert (car_sector(split).complete, car_sector(split).emissions_t) == (True, 42)
    assert admin.get(f"/register?search={TWIN}").texts("tbody .hint") == [SITE]
    assert alterations(split) == ""
    with split.database.reading() as db:
        assert {site for site, _ in filing_duties(db, Facility.id.is_not(None))} == {
            SITE,
            OTHER_SITE,
        }
        assert len(db.scalars(select(SiteGrant).filter_by(account_id=split.operator.id)).all()) == 1


@pytest.mark.parametrize(("stands", "tonnes"), [(SITE, 50), (TWIN, 42)])
def test_a_year_that_both_have_counts_once_as_the_inspector_chooses(split, visitor, stands, tonnes):
    ids = {SITE: split.approved(cars(50_000)), TWIN: 2}
    assert car_sector(split).emissions_t == 92
    assert "their inspector must merge them" in visitor(split.admin).get(COMPARE).text
    assert "50,000" not in visitor(split.admin).get(COMPARE).text
    inspector = visitor(split.inspector)

    asked = inspector.get(COMPARE).submit("Merge the sites", WHY)
    assert asked.errors == [
        f"Both sites have a declaration for {YEAR}. Choose the one that stands."
    ]
    asked.submit("Merge the sites", {f"year-{YEAR}": stands})

    assert (car_sector(split).emissions_t, car_sector(split).facilities) == (tonnes, 1)
    winner, [loser] = ids.pop(stands), ids.values()
    assert inspector.get(f"/declarations/{loser}/revisions/1").status == 200
    with split.database.writing() as db:
        with pytest.raises(ConflictError):
            reopen(db, split.inspector, loser, number=1, comment="Again.")
        reopen(db, split.inspector, winner, number=1, comment="Again.")
    assert inspector.get(f"/sites/{TWIN}/years/{YEAR}/figures").status == 404
    split.approved(cars(43_000))
    assert car_sector(split).emissions_t == 43
    assert alterations(split) == ""


@pytest.mark.once
def test_a_choice_made_before_a_declaration_changed_is_asked_again(split, visitor):
    split.draft(cars(1))
    page = visitor(split.inspector).get(COMPARE)
    split.submitted(cars(50_000))

    again = page.submit("Merge the sites", WHY | {f"year-{YEAR}": TWIN})

    assert "changed meanwhile" in again.errors[0]


def test_what_refers_to_a_site_follows_it_through_two_merges(split):
    split.add_site("NEW")
    with split.database.writing() as db:
        db.add_all(
            Ruling(facility_id=site, year=year, must_file=True, reason=site)
            for site, year in ((SITE, YEAR), (TWIN, YEAR), (TWIN, YEAR - 1))
        )
        carry_forward(db, None, year=YEAR + 1, facility_ids=[TWIN])

    merge(split)
    merge(split, kept="NEW", other=SITE)

    with split.database.reading() as db:
        rulings = select(Ruling.reason).filter_by(facility_id="NEW").order_by(Ruling.year)
        assert list(db.scalars(rulings)) == [TWIN, SITE]
        assert db.get(Facility, TWIN).merged_into == "NEW"
        assert options_for(db, YEAR + 1).carried_sites == ("NEW",)
    assert alterations(split) == ""


@pytest.mark.once
def test_a_declaration_moved_to_another_site_with_no_merge_in_the_log_is_an_alteration(split):
    with split.database.writing() as db:
        db.execute(update(Facility).filter_by(id=TWIN).values(merged_into=SITE))
        db.execute(update(Declaration).filter_by(facility_id=TWIN).values(facility_id=SITE))

    assert "has been altered" in alterations(split)


@pytest.mark.once
def test_a_merge_may_not_show_one_operator_the_years_of_another(split, visitor):
    with split.database.writing() as db:
        former = db.get(Facility, SITE).details
        sold = {"transferred_on": date(YEAR, 1, 1), "recorded_at": db.now, "former": former}
        db.add(Transfer(facility_id=SITE, first_year=YEAR, **sold))

    assert "would see both operators' years" in visitor(split.admin).get(COMPARE).errors[0]


@pytest.mark.parametrize(("sold", "listed", "year"), [(SITE, TWIN, YEAR), (TWIN, SITE, YEAR - 1)])
def test_a_list_stays_with_its_operator_when_only_the_other_site_was_sold(
    split, sold, listed, year
):
    with split.database.writing() as db:
        db.execute(delete(SiteGrant))
        former = db.get(Facility, sold).details
        sale = {"transferred_on": date(YEAR, 1, 1), "recorded_at": db.now, "former": former}
        db.add(Transfer(facility_id=sold, first_year=YEAR, **sale))
        db.add(LedgerAnswer(facility_id=listed, term="", key="paint", role=next(iter(LineRole))))

    with split.database.writing() as db:
        merge_sites(db, None, kept_id=SITE, other_id=TWIN, standing={}, **WHY)

    with split.database.reading() as db:
        [answer] = db.scalars(select(LedgerAnswer))
        assert Keeper(answer.facility_id, answer.term) == keeper_in(db, SITE, year)


@pytest.mark.once
def test_an_inspector_merges_only_sites_of_their_own_areas(split, visitor):
    form = {"kept": SITE, "other": OTHER_SITE, **WHY}
    page = visitor(split.inspector).post("/register/merge", form)

    assert f"There is no site {OTHER_SITE} among those that you keep" in page.errors[0]


@pytest.mark.once
def test_the_command_merges_respelt_ids_and_later_files_find_the_site(split, tmp_path):
    assert solvent_ledger("merge").stdout == f"{SITE} and {TWIN}: one id, respelt.\n"
    assert "1 merged" in solvent_ledger("merge", "--respelt", "--dry-run").stdout
    assert "1 merged" in solvent_ledger("merge", "--respelt").stdout
    (file := tmp_path / "b.csv").write_text(f"facility_id,year,unit,emissions\n{TWIN},2010,kg,5\n")

    assert solvent_ledger("import", "balances", file).exit_code == 0

    assert solvent_ledger("verify").exit_code == 0
    with split.database.reading() as db:
        assert set(db.scalars(select(Declaration.facility_id))) == {SITE}


@pytest.mark.once
def test_with_no_team_the_later_site_stays_as_its_details_are_the_newer(database, tmp_path):
    rows = f"facility_id,year,unit,emissions\n{SITE},2015,kg,5\n{TWIN},2019,kg,6\n"
    (file := tmp_path / "b.csv").write_text(rows)
    with database.writing() as db:
        db.add_all([Facility(id=SITE, name="Old name"), Facility(id=TWIN, name="New name")])

    assert "Merge such sites" in solvent_ledger("import", "balances", file).stderr
    assert solvent_ledger("merge", "--respelt").stdout.startswith(f"{SITE} is merged into {TWIN}.")


@pytest.mark.once
def test_the_command_prints_the_flag_that_settles_a_year_and_asks_nothing_needless(split):
    split.approved(cars(40_000), site=TWIN, year=YEAR - 1)
    split.approved(cars(50_000))

    refused = solvent_ledger("merge", SITE, TWIN)

    assert (refused.exit_code, f"--stands {YEAR}={SITE}" in refused.stderr) == (2, True)
    assert solvent_ledger("merge", SITE, TWIN, "--stands", f"{YEAR}={TWIN}").exit_code == 0
    assert car_sector(split).emissions_t == 42


def test_a_state_changed_by_hand_is_an_alteration_after_a_merge_too(split):
    merge(split)
    with split.database.writing() as db:
        db.execute(update(Declaration).filter_by(year=YEAR).values(state=State.SUBMITTED))
    assert f"Site {SITE}, {YEAR}: the declaration's state was changed" in alterations(split)
