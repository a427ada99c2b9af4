from decimal import Decimal

import pytest

from app.records.errors import ForbiddenError
from app.records.inventories.statistics import list_statistics, save_statistics
from tests.support.inventories import statistic

FORM, SAVE = "/inventory/2019/statistics", "Save the statistics"
PAINT, PVC = "value-industrial_paint_solvent", "value-pvc_sales"


def stored(world):
    with world.database.reading() as db:
        return {each.series: each.value for each in list_statistics(db)}


def upload(agency, rows):
    file = {"file": ("figures.csv", f"year,series,value,unit,source\n{rows}".encode())}
    return agency.get("/inventory/statistics/upload").submit("Check the file", files=file)


def test_saving_statistics_reports_what_changed_and_a_second_time_changes_nothing(world):
    first, revised = statistic("pvc_sales", "1.10"), statistic("pvc_sales", 2)
    with world.database.writing() as db:
        assert save_statistics(db, None, [first]).added == (first,)
        assert save_statistics(db, None, [first]).unchanged == (first,)
        assert save_statistics(db, world.agency, [revised]).changed[0].before == first
        assert list_statistics(db) == [revised]
        with pytest.raises(ForbiddenError):
            save_statistics(db, world.inspector, [first])


@pytest.mark.once
def test_zero_is_a_figure_and_a_blank_is_none(agency, world):
    new = {"series-_new": "Own series", "value-_new": "3", "unit-_new": "t"}
    page = agency.get(FORM).submit(SAVE, {PAINT: "12 500,5", PVC: "0", **new})
    assert stored(world) == {
        "industrial_paint_solvent": Decimal("12500.5"),
        "pvc_sales": 0,
        "own_series": 3,
    }
    assert "Not used by the plan" in page.text
    page.submit(SAVE, {PAINT: ""})
    assert stored(world) == {"pvc_sales": 0, "own_series": 3}


@pytest.mark.once
@pytest.mark.parametrize("fault", [{PVC: "lots"}, {PVC: "5", "unit-pvc_sales": "persons"}])
def test_one_bad_row_saves_nothing_and_keeps_what_was_typed(agency, world, fault):
    page = agency.get(FORM).submit(SAVE, {PAINT: "1000", **fault})
    assert (len(page.errors), page.value(PAINT), stored(world)) == (1, "1000", {})
    assert page.soup.select_one("[aria-invalid]")["name"] == list(fault)[-1]


def test_a_colleagues_figure_is_replaced_only_once_it_has_been_seen(agency, world):
    mine, theirs = agency.get(FORM), agency.get(FORM)
    theirs.submit(SAVE, {PAINT: "900", PVC: "7"})
    refused = mine.submit(SAVE, {PAINT: "1000"})
    assert (refused.status, refused.value(PAINT)) == (409, "1000")
    assert "Now stored: 900" in refused.text
    refused.submit(SAVE)
    assert stored(world) == {"industrial_paint_solvent": 1000, "pvc_sales": 7}


@pytest.mark.once
def test_an_upload_saves_only_what_its_preview_showed(agency, world):
    preview = upload(agency, "2019,pvc_sales,10,t,Trade body\n2019,pvc_sale,1,t,\n")
    assert "check their spelling: pvc_sale" in preview.text
    assert stored(world) == {}

    agency.get(FORM).submit(SAVE, {PVC: "7"})
    again = preview.submit("Save these figures")
    assert stored(world) == {"pvc_sales": 7}
    again.submit("Save these figures")
    assert stored(world) == {"pvc_sales": 10, "pvc_sale": 1}

    for path in ("/inventory/statistics/download", f"{FORM}/template"):
        file = {"file": ("again.csv", agency.get(path).response.content)}
        page = agency.get("/inventory/statistics/upload").submit("Check the file", files=file)
        assert "adds 0 figures, replaces 0 and leaves 2 unchanged" in page.text


@pytest.mark.once
def test_an_upload_names_the_row_whose_unit_the_plan_cannot_use(agency):
    (error,) = upload(agency, "2019,population,5,persons,\n2019,pvc_sales,10,m2,\n").errors
    assert "row 3" in error
