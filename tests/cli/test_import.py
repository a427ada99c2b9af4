import csv

import pytest
from sqlalchemy import select

from app.records.declarations.lookup import get_revision
from app.records.tables.audit import AuditEntry
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import Area, Facility
from tests.support.command_line import solvent_ledger
from tests.support.databases import count_rows
from tests.support.shared_data import CASES, SHARED, needs_shared


@pytest.fixture
def imported(database, tmp_path):
    def run(kind, *texts, options=()):
        paths = [tmp_path / f"file{number}.csv" for number in range(1, len(texts) + 1)]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        return solvent_ledger("import", kind, *paths, *options)

    return run


def test_the_balance_cases_give_their_answers_through_the_database(database):
    assert solvent_ledger("import", "balances", CASES / "balances.csv").exit_code == 0
    with (CASES / "balances_expected.csv").open() as file, database.reading() as db:
        for expected in csv.DictReader(file):
            query = select(Declaration).filter_by(facility_id=expected.pop("facility_id"))
            (assessed,) = get_revision(db, db.scalar(query), 1).content.assessment.balances
            for name, text in expected.items():
                value = getattr(assessed.results, name.replace("_kg", "_g"))
                scale = 1_000 if name.endswith("_kg") else 1
                assert value == (pytest.approx(float(text) * scale, abs=1e-6) if text else None)
    assert count_rows(database, Declaration) == 8


def test_the_country_case_gives_its_answer_through_the_database(database):
    solvent_ledger("import", "balances", CASES / "country.csv")
    statistics = ("import", "statistics", CASES / "country_statistics.csv")
    assert solvent_ledger(*statistics).stdout.startswith("Statistics: 1 added")
    assert "0 added, 0 changed, 1 unchanged" in solvent_ledger(*statistics).stdout
    inventory = solvent_ledger("compile", "--year", 2019, "--format", "json").json()
    painting = next(sector for sector in inventory["sectors"] if sector["snap"] == "060108")
    figures = ("activity_t", "reduction_factor", "emissions_t", "emission_factor_g_per_t")
    assert [painting[name] for name in figures] == [500, 0.14, 400, 800_000]
    assert inventory["categories"][1]["emissions_t"] == 590


def test_a_dry_run_says_the_same_and_stores_nothing(database):
    command = ("import", "balances", CASES / "country.csv")
    dry = solvent_ledger(*command, "--dry-run")
    assert [count_rows(database, table) for table in (Facility, Declaration, AuditEntry)] == [
        0,
        0,
        0,
    ]
    assert "Declarations: 5 added, 0 changed, 0 unchanged, 0 kept." in dry.stdout
    assert dry.stdout == solvent_ledger(*command).stdout


@pytest.mark.once
def test_wrong_figures_exit_1_and_unreadable_ones_2_each_with_its_place(database, imported):
    header = "facility_id,year,snap,unit,I1,O6\n"
    good, wrong = header + "A,2019,060108,kg,100,1\n", header + "B,2019,060108,kg,100,-1\n"
    outcome = imported("balances", good, wrong + "A,2019,060108,kg,90,1\n")
    assert outcome.exit_code == 1
    negative, twice, summary = outcome.stderr.splitlines()
    assert negative.startswith("file2.csv, row 2, column F (O6): ")
    assert twice.startswith("file2.csv, row 3")
    assert twice.endswith("[duplicate-balance]")
    assert summary == "Nothing was imported, because of 2 errors."

    outcome = imported("balances", good, header + "B,2019,060108,kg,lots,1\n")
    assert (outcome.exit_code, "file2.csv, row 2, column E" in outcome.stderr) == (2, True)
    assert imported("facilities", "facility_id,name\n").exit_code == 2
    assert count_rows(database, Facility) == 0


@pytest.mark.once
def test_two_files_may_not_disagree_on_a_statistic(imported):
    row = "year,series,value,unit\n2019,population,{},persons\n"
    outcome = imported("statistics", row.format(5), row.format(5), row.format(6))
    assert (outcome.exit_code, outcome.stderr[:16]) == (1, "file3.csv, row 2")


def test_a_blank_cell_erases_nothing_and_history_only_fills_blanks(database, imported):
    header = "facility_id,name,town,area\n"
    assert "The area 84 is new" in imported("facilities", header + "007,Works,Apt,84\n").stderr
    outcome = imported("facilities", header + '007,"New\nworks",,\n008,,,84\n')
    assert outcome.stdout == "Sites: 1 added, 1 changed, 0 unchanged, 0 kept.\n"
    rows = "007,Old works,2561Z,2019,kg,5\n008,Depot,,2019,kg,5\n"
    outcome = imported("balances", "facility_id,name,nace,year,unit,emissions\n" + rows)
    assert "Site 007: the register's entry was kept" in outcome.stderr
    with database.reading() as db:
        sites = select(Facility.name, Facility.town, Facility.area_code, Facility.nace)
        assert db.execute(sites.order_by(Facility.id)).all() == [
            ("New works", "Apt", "84", "2561Z"),
            ("Depot", None, "84", None),
        ]


def test_areas_nest_one_level_and_keep_what_a_file_leaves_blank(database, imported):
    header = "code,name,parent_code,population\n"
    imported("areas", header + "84,Vaucluse,R93,560000\nR93,Provence,,\n")
    assert "1 changed" in imported("areas", header + "84,Le Vaucluse,,\n").stdout
    outcome = imported("areas", header + "A,Apt,84,\nB,Bourg,nowhere,\n")
    assert (outcome.exit_code, outcome.stderr.count("column C (parent_code)")) == (1, 2)
    with database.reading() as db:
        area = db.get(Area, "84")
        assert (area.name, area.parent_code, area.population) == ("Le Vaucluse", "R93", 560_000)


@needs_shared
def test_the_french_register_loads_once_and_shows_on_a_sites_page(
    world, database, imported, visitor
):
    imported("areas", "code,name\n84,Vaucluse\n")
    sites_before = count_rows(database, Facility)
    command = ("import", "irep", SHARED / "data" / "irep")
    outcome = solvent_ledger(*command)
    assert "Declarations: 1,074 added" in outcome.stdout
    assert count_rows(database, Facility) == sites_before + 701

    entries = count_rows(database, AuditEntry)
    again = solvent_ledger(*command).stdout
    assert "Sites: 0 added, 0 changed, 701 unchanged" in again
    assert "Declarations: 0 added, 0 changed, 1,074 unchanged" in again
    assert count_rows(database, AuditEntry) == entries
    with database.reading() as db:
        assert db.get(Area, "84").name == "Vaucluse"
    page = visitor(world.agency).get("/sites/051.00400")
    assert "110,000" in page.text
    assert "99,475" in page.text


@pytest.mark.once
def test_a_folder_stands_for_its_tables(database, tmp_path):
    (folder := tmp_path / "areas").mkdir()
    assert solvent_ledger("import", "areas", folder).exit_code == 2
    (folder / "north.csv").write_text("code,name\nN,North\n")
    (folder / "south.CSV").write_text("code,name\nS,South\n")
    (folder / "~$open.xlsx").write_bytes(b"\0lock")
    (folder / "notes.txt").write_text("Not a table.")

    assert "Areas: 2 added" in solvent_ledger("import", "areas", folder).stdout


@pytest.mark.once
@pytest.mark.parametrize(
    ("row", "note"),
    [
        ("2019,industrial_paint_solvent,1000,t", ""),
        ("2019,industrial_paint_solvents,1000,t", "does not use the series"),
        ("2019,car_repair_solvent,1000,persons", "cannot be used"),
        ("2091,industrial_paint_solvent,1000,t", "The year 2091 has not begun."),
    ],
)
def test_a_statistic_that_no_inventory_will_read_is_saved_with_a_note(imported, row, note):
    outcome = imported("statistics", f"year,series,value,unit\n{row}\n")
    assert outcome.stdout.startswith("Statistics: 1 added")
    assert note in outcome.stderr if note else not outcome.stderr


@pytest.mark.once
def test_statistics_that_are_all_blank_are_not_called_an_empty_file(database, tmp_path):
    path = tmp_path / "statistics.csv"
    path.write_text("year,series,value,unit,source\n2019,population,,persons,Census\n")

    refused = solvent_ledger("import", "statistics", path)

    assert refused.exit_code == 2
    assert "No row has a figure" in refused.stderr
