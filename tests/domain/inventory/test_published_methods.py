"""What the manual's list of methods says is there, is there."""

import re
from dataclasses import replace

import pytest

from app.domain.inventory.plan import Activity, Method, Parameter, Plan, PlanSector, Technology
from app.domain.inventory.planning.needed_series import needed_series
from app.domain.reference.library import published_library
from app.formats.plans import shipped_plan
from tests.support.inventories import compiled, statistic
from tests.support.shared_data import ROOT

LIBRARY = published_library()
PAGE = (ROOT / "docs/reference/published-methods.md").read_text(encoding="utf-8")
LINES = dict(re.findall(r"^\| (\d+) \|.*\| (.+) \|$", PAGE, re.MULTILINE))
IDS = {n: ids for n, line in LINES.items() if (ids := re.findall(r"`([\w-]+\.[\w.:-]+)`", line))}
FRENCH = re.findall(r"`france`, ([\d/a-z]+): `([\w.-]+)`", PAGE)


def test_each_of_the_70_methods_has_one_line():
    assert list(LINES) == [str(number) for number in range(1, 71)]


@pytest.mark.parametrize("number", IDS)
def test_the_ids_of_a_line_make_a_plan_that_gives_a_figure(number):
    ids = IDS[number]
    [factor] = {each.id: each for each in LIBRARY.factors if each.id in ids}.values()
    place, rates = ids.index(factor.id), [Parameter(id=name) for name in ids]
    technology = Technology(factor=rates[place], abatement=tuple(rates[place + 1 :]))
    activity = Activity(series="a", conversions=tuple(rates[:place]), technologies=(technology,))
    sector = PlanSector(nfr=factor.nfr, method=Method.ACTIVITY_FACTOR, activities=(activity,))
    plan = Plan(name="test", sectors=(replace(sector, snap=next(iter(factor.snaps), None)),))
    [need] = needed_series(plan, LIBRARY)
    [result] = compiled(statistics=[statistic("a", 1, need.unit)], plan=plan).sectors
    assert result.pollutants_t[factor.pollutant] > 0


@pytest.mark.parametrize(("key", "way"), FRENCH)
def test_a_french_sector_has_the_method_or_the_factor_that_is_named(key, way):
    [sector] = [each for each in shipped_plan("france").sectors if each.key == key]
    assert way in (sector.method, *(each.technologies[0].factor.id for each in sector.activities))
