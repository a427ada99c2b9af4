"""Emissions by compound and by month, and the tables that leave the agency."""

import pytest

from app.domain.errors import InputError
from app.domain.inventory.disclosure.categories import held_emissions
from app.domain.inventory.options import Fill
from app.domain.inventory.snapshot import Snapshot
from app.domain.inventory.splits import by_month, national_t
from app.formats.inventory.sheets import InventoryTable, inventory_table
from app.formats.plans import read_plan, write_plan
from app.language.wording import ENGLISH
from tests.support.inventories import compiled, plan_of, site, statistic

PER_PERSON = '{ value = 1, unit = "kg/person", source = "Invented" }'
BY_FACTOR = 'method = "activity-factor"; activity ='
HOMES = f'nfr = "2D3a"; {BY_FACTOR} {{ series = "population", factor = {PER_PERSON} }}'
OWN = 'speciation = { shares_pct = { Toluene = 60, Alcohols = 30 }, source = "Survey" }'
SUMMER = 'months = { weights = [0, 0, 0, 0, 0, 1, 3, 0, 0, 0, 0, 0], source = "Survey" }'
BY_SALES = f'{HOMES}; months = {{ series = "sales" }}'
SALES = [statistic(f"sales_{month:02}", month) for month in range(1, 12)]


def table(
    name,
    *sectors,
    nfr="2D3a",
    sites=(),
    statistics=(),
    people=1000,
    year=2019,
    operators=None,
    **options,
):
    plan = plan_of(*sectors)
    statistics = [statistic("population", people, "thousand persons", year=year), *statistics]
    inventory = compiled(sites, statistics, plan=plan, year=year, **options)
    held = held_emissions(
        inventory, Snapshot(plan=plan, year=year, balances=tuple(sites)), operators or {}
    )
    sheet = inventory_table(
        [inventory], InventoryTable(name), ENGLISH, holdings=lambda: {year: held}
    )
    rows = (dict(zip(sheet.headers, row, strict=True)) for row in sheet.rows)
    return [row for row in rows if row["nfr"] == nfr]


def column(rows, name="emissions_t"):
    return [row[name] for row in rows]


def summed(snap, more=""):
    return f'snap = "{snap}"; method = "facility-sum"; {more}'


def plants(snap, *emissions_t):
    return [site(f"{snap}-{number}", snap, I1=x) for number, x in enumerate(emissions_t)]


def test_domestic_use_gives_back_table_2_2():
    rows = table("speciation", HOMES, people=14_530)
    assert column(rows) == [3200, 7300, 210, 70, 140, 2780, 450, 190, 190]
    # The table prints 1 % for the 0.48 % of ketones.
    assert list(map(round, column(rows, "share_pct"))) == [22, 50, 1, 0, 1, 19, 3, 1, 1]
    assert rows[0]["basis"].endswith("Table 2.2")


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        (
            'speciation = "aerosols"',
            {
                "Alkanes": 600,
                "Alcohols": 350,
                "1,1,1-Trichloroethane": 20,
                "Esters and ketones": 10,
                "Dimethyl ether": 20,
            },
        ),
        ('speciation = "cosmetics"', {"Ethanol": 1000}),
        ('speciation = "none"', {"Not speciated": 1000}),
        (OWN, {"Toluene": 600, "Alcohols": 300, "Not speciated": 100}),
        ('speciation = { shares_pct = { "A {b}" = 100 }, source = "S" }', {"A {b}": 1000}),
        (
            'speciation = { shares_pct = { A = 50.05, B = 50.05 }, source = "S" }',
            {"A": 500, "B": 500},
        ),
    ],
)
def test_a_plan_names_another_profile_or_its_own(setting, expected):
    rows = table("speciation", f"{HOMES}; {setting}")
    assert dict(zip(column(rows, "compound"), column(rows), strict=True)) == expected


def test_a_categorys_sectors_add_up_and_what_has_no_profile_is_said_to_have_none():
    sites = [*plants("060101", 100, 100, 100), *plants("060105", 50, 50, 50)]
    rows = table("speciation", summed("060101", OWN), summed("060105"), nfr="2D3d", sites=sites)
    assert column(rows) == [180, 90, 180]
    assert (rows[0]["basis"], rows[0]["complete"]) == ("Survey; No profile", False)


@pytest.mark.parametrize("name", ["speciation", "months"])
def test_a_category_with_no_estimate_is_ne_and_not_zero(name):
    [row] = table(name, HOMES, nfr="2D3f")
    assert (row["emissions_t"], row["notation"], row["complete"]) == (None, "NE", False)


@pytest.mark.parametrize(("year", "days"), [(2019, 365), (2020, 366)])
def test_without_monthly_figures_every_day_emits_the_same(year, days):
    rows = table("months", HOMES, people=days, year=year)
    assert column(rows) == [31, days - 337, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    assert (column(rows, "month"), rows[0]["complete"]) == (list(range(1, 13)), True)


def test_monthly_statistics_give_the_shares_whatever_their_units():
    december = statistic("sales_12", 12_000, "kg")
    assert column(table("months", BY_SALES, statistics=[*SALES, december], people=78)) == list(
        range(1, 13)
    )


def test_a_month_from_another_year_is_marked():
    statistics = [*SALES, statistic("sales_12", 12, year=2018)]
    assert "filled" in table("months", BY_SALES, statistics=statistics, fill=Fill.CARRY)[0]["basis"]


@pytest.mark.parametrize(
    ("statistics", "reason"),
    [
        (SALES, "have no sales_12"),
        ([*SALES, statistic("sales_12", 1, "m2")], "sales_12: A quantity in m²"),
        ([statistic(f"sales_{month:02}", 0) for month in range(1, 13)], "is 0"),
    ],
)
def test_faulty_monthly_statistics_give_way_to_constant_operation_and_say_so(statistics, reason):
    january = table("months", BY_SALES, statistics=statistics, people=365)[0]
    assert (january["emissions_t"], reason in january["basis"]) == (31, True)


def test_every_pollutant_is_split_by_month():
    fireworks = f'snap = "060601"; {BY_FACTOR} {{ series = "sold", factor = "2G.fireworks:Pb" }}'
    rows = table("months", f"{fireworks}; {SUMMER}", nfr="2G", statistics=[statistic("sold", 1000)])
    assert column([row for row in rows if row["pollutant"] == "Pb"])[4:8] == [0, 0.196, 0.588, 0]


@pytest.mark.parametrize(("name", "setting"), [("speciation", OWN), ("months", SUMMER)])
def test_one_site_with_a_profile_of_its_own_cannot_be_read_out_of_its_category(name, setting):
    sites = [*plants("060101", 100), *plants("060105", 100, 100, 100)]
    hidden, shown = (
        table(name, summed("060101", own), summed("060105"), nfr="2D3d", sites=sites)
        for own in (setting, "")
    )
    assert [(row["emissions_t"], row["share_pct"], row["notation"]) for row in hidden] == [
        (None, None, "C")
    ]
    assert sum(column(shown)) == pytest.approx(400)


def test_three_sites_of_one_company_are_confidential():
    sites = plants("060101", 100, 100, 100)
    operators = {each.facility_id: "one" for each in sites}
    rows = table("months", summed("060101"), nfr="2D3d", sites=sites, operators=operators)
    assert column(rows, "notation") == ["C"]


@pytest.mark.parametrize(
    "setting",
    [
        'speciation = "paint"',
        "speciation = {}",
        'speciation = { id = "aerosols", shares_pct = { A = 100 }, source = "S" }',
        "speciation = { shares_pct = { A = 100 } }",
        'speciation = { shares_pct = { A = 100.2 }, source = "S" }',
        'speciation = { shares_pct = { A = 0.6, B = 0.4 }, source = "S" }',
        'speciation = { shares_pct = { A = 110, B = -10 }, source = "S" }',
        "months = {}",
        'months = { weights = [1, 2], source = "S" }',
        SUMMER.replace("1, 3", "0, 0"),
        SUMMER.replace("1, 3", "-1, 3"),
        SUMMER.replace("Survey", " "),
        SUMMER.replace("{", '{ series = "sales",'),
    ],
)
def test_shares_that_cannot_be_meant_are_refused(setting):
    with pytest.raises(InputError):
        table("months", f"{HOMES}; {setting}")


@pytest.mark.parametrize("setting", ['speciation = "aerosols"', OWN, SUMMER])
def test_a_plan_keeps_its_shares_when_it_is_written_back(setting):
    plan = plan_of(f"{HOMES}; {setting}")
    assert read_plan(write_plan(plan), "test.toml") == plan


def test_the_national_split_adds_the_categories_nmvoc_alone():
    tobacco = f'snap = "060602"; {BY_FACTOR} {{ series = "t", factor = "2G.tobacco" }}; {SUMMER}'
    figures = [statistic("population", 1, "million persons"), statistic("t", 1000)]
    inventory = compiled([], figures, plan=plan_of(f"{HOMES}; {SUMMER}", tobacco))
    # 1,000 t from homes, and 4.84 kg for each tonne of tobacco.
    by_months = national_t(by_month(inventory, {}))
    assert (by_months[1], by_months[6]) == (0, pytest.approx(1004.84 / 4))


def test_an_estimate_with_the_same_months_covers_a_lone_site():
    wood = f'snap = "060107"; {BY_FACTOR} {{ series = "wood", factor = "2D3d.wood" }}'
    rows = table(
        "months", summed("060101"), wood, nfr="2D3d",
        sites=plants("060101", 5), statistics=[statistic("wood", 1000)],
    )  # fmt: skip
    assert all(isinstance(each, float) for each in column(rows))
