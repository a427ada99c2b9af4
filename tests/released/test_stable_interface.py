"""What a release offers to scripts goes on working: see docs/reference/stability.md."""

import re

import pytest

from app import scripting
from tests.released.offers import (
    NEEDED,
    interface,
    python_names,
    queries,
    released_offers,
    released_queries,
)
from tests.support.messages import said
from tests.support.shared_data import ROOT


def assert_nothing_narrowed(released, now):
    assert len(released) > 100
    assert released.keys() - now.keys() == set()
    for name, offers in now.items():
        before, offered = set(released.get(name, ())), set(offers)
        assert before - {NEEDED} <= offered, f"{name} is narrower"
        if name.rpartition(" ")[0] in released:
            assert NEEDED not in offered - before, f"{name} is newly needed"


def test_nothing_that_was_released_is_removed_or_narrowed():
    assert_nothing_narrowed(released_offers("interface.txt"), interface())


def test_every_function_that_a_manual_named_takes_what_it_took():
    assert_nothing_narrowed(released_offers("python_names.txt"), python_names())


def test_every_route_of_the_pages_is_there_with_its_query():
    released, now = released_queries(), queries()

    assert len(released) > 200
    assert released.keys() - now.keys() == set()
    assert [route for route, names in released.items() if names - now[route]] == []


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
