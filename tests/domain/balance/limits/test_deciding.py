"""A gauge shows the figure that the verdict turns on, and never one that says otherwise."""

from dataclasses import replace

from app.domain.balance.balance import Route
from app.domain.balance.limits.deciding import deciding_reading
from app.domain.balance.limits.verdicts import (
    Judgement,
    LimitStanding,
    RouteAssessment,
    SiteTotal,
    StackAssessment,
    Verdict,
)
from app.domain.messages import msg
from app.domain.reference.production_units import LimitUnit

WORDS = msg("kg")
MET, NOT_MET = LimitStanding(verdict=Verdict.MET), LimitStanding(verdict=Verdict.NOT_MET)


def route(actual, limit, kind=Route.FUGITIVE):
    figures = {"actual": actual, "limit": limit, "margin": limit - actual, "met": actual <= limit}
    return RouteAssessment(route=kind, unit=LimitUnit.KG, source=WORDS, **figures)


def drawn(standing, *routes, chosen=None):
    reading = deciding_reading(Judgement(routes, standing), chosen)
    return reading and (reading.actual, reading.limit)


def test_of_two_routes_the_one_that_is_met_speaks_unless_the_other_was_chosen():
    routes = route(30, 20), route(900, 1_000, Route.REDUCTION_SCHEME)

    assert drawn(MET, *routes) == (900, 1_000)
    assert drawn(NOT_MET, *routes, chosen=Route.FUGITIVE) == (30, 20)


def test_a_route_that_fails_by_its_stack_shows_the_stack():
    stack = StackAssessment(name="Booth", verdict=Verdict.NOT_MET, limit=50, mean=80, unit=WORDS)

    assert drawn(NOT_MET, replace(route(10, 20), met=False, stacks=(stack,))) == (80, 50)


def test_a_figure_within_its_limit_is_not_drawn_under_another_verdict():
    assert drawn(NOT_MET, route(10, 20)) is None
    assert drawn(LimitStanding(verdict=Verdict.NOT_JUDGED), route(10, 20)) is None
    assert drawn(LimitStanding(), route(10, 20)) is None


def test_a_large_plant_shows_the_tighter_of_its_two_rules():
    assert drawn(replace(MET, bat_levels=(route(9, 10),)), route(9, 20)) == (9, 10)
    assert drawn(replace(NOT_MET, bat_levels=(route(15, 10),)), route(15, 20)) == (15, 10)


def test_a_line_that_complies_on_the_sites_total_shows_that_total():
    total = SiteTotal(verdict=Verdict.MET, emissions_g=8_000, allowed_g=9_000, explanation=WORDS)

    assert drawn(replace(MET, site_total=total), route(30, 20)) == (8, 9)
