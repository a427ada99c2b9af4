import csv
import io
from types import SimpleNamespace

import pytest

from app.web import paging
from app.web.sorting import Sortable
from tests.support.builders import balance
from tests.support.world import YEAR

COLUMNS = Sortable(words={"name": "name"}, figures={"mass": lambda x: x.mass}, default="name")
ITEMS = [
    SimpleNamespace(name=name, mass=mass)
    for name, mass in [("de Vries", 9), ("École", None), ("Fonte", 100), ("Zinc", 0), ("", 9)]
]


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("-name", ["Zinc", "Fonte", "École", "de Vries", ""]),
        ("mass", ["Zinc", "de Vries", "", "Fonte", "École"]),
        ("-mass", ["Fonte", "de Vries", "", "Zinc", "École"]),
    ],
)
def test_figures_sort_as_figures_and_the_unknown_comes_last_either_way(asked, expected):
    assert [x.name for x in COLUMNS.by(asked).items(ITEMS)] == expected


def test_a_header_keeps_the_filters_and_leads_to_the_first_page():
    here = "/list?search=a%26b&page=3&sort=-mass"
    assert COLUMNS.by().link("mass", "/list") == "/list?sort=-mass"
    assert COLUMNS.by("-mass").link("mass", here) == "/list?search=a%26b&sort=mass"
    assert COLUMNS.by("-mass").link("name", here) == "/list?search=a%26b"


def names(page):
    return page.texts("tbody th > a")


def test_the_register_is_sorted_whole_and_stays_so(world, visitor, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    for site, town in {"a": "Lyon", "b": None, "c": "arras", "d": "Metz"}.items():
        world.add_site(site, name=f"Mill {site}", town=town)
    inspector = visitor(world.inspector)

    rising = inspector.get("/register?search=mill").follow("Town")
    assert rising.texts("[aria-sort=ascending]") == ["Town"]
    assert names(rising) == ["Mill c", "Mill a"]
    assert names(rising.follow("Next page")) == ["Mill d", "Mill b"]
    falling = rising.follow("Next page").follow("Town")
    assert names(falling) == ["Mill d", "Mill a"]
    assert falling.value("sort") == "-town"
    text = falling.follow("Download CSV").response.content.decode("utf-8-sig")
    assert [row["facility_id"] for row in csv.DictReader(io.StringIO(text))] == list("dacb")
    assert inspector.get("/register?sort=siret").response.status_code == 400


def test_the_order_tells_an_admin_nothing_of_the_figures(world, visitor):
    for site, kg in {"a": 90_000, "b": 400_000, "c": 100_000}.items():
        world.add_site(site, name=f"Mill {site}")
        world.approved(balance(I1=kg), site=site, year=YEAR - 1)
    address = f"/campaigns/{YEAR}/sites?search=mill&sort=-emissions"
    assert names(visitor(world.inspector).get(address)) == ["Mill b", "Mill c", "Mill a"]
    assert names(visitor(world.admin).get(address)) == ["Mill a", "Mill b", "Mill c"]


def test_every_header_of_every_list_can_be_followed_both_ways(world, visitor):
    world.submitted(balance(I1=50_000))
    for who, path in [
        (world.inspector, "/review"),
        (world.inspector, "/register"),
        (world.inspector, f"/campaigns/{YEAR}/sites"),
        (world.admin, "/admin/accounts"),
        (world.admin, "/admin/areas"),
        (world.admin, "/admin/audit"),
    ]:
        page = visitor(who).get(path)
        for label in page.texts(".sort") * 2:
            address = next(x for x in page.soup.select(".sort a") if x.text == label)["href"]
            page = visitor(who).get(address)
            assert page.texts("[aria-sort]") == [label]
