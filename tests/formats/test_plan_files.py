from dataclasses import replace

import pytest

from app.domain.errors import InputError
from app.formats.plans import SHIPPED_PLANS, read_plan, shipped_plan, write_plan
from tests.support.messages import said

SECTOR = '[[sector]]\nsnap = "060101"\nmethod = "facility-sum"\n'


@pytest.mark.parametrize("name", SHIPPED_PLANS)
def test_a_written_plan_is_read_back_equal(name):
    assert read_plan(write_plan(shipped_plan(name)), "copy.toml") == shipped_plan(name)


def test_an_agencys_words_stay_text():
    words = 'Peinture {x} "à\\ l’eau"\n[[sector]]\x7f'
    plan = read_plan(SECTOR, "a.toml")
    plan = replace(plan, name=words, sectors=(replace(plan.sectors[0], label_text=words),))
    back = read_plan(write_plan(plan), "b.toml")
    assert (back, said(back.sectors[0].label)) == (plan, words)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_plan_is_read_as_windows_saves_it(encoding):
    text = f'name = "Été"\n{SECTOR}'.replace("\n", "\r\n")
    assert read_plan(text.encode(encoding), "a.toml").name == "Été"


@pytest.mark.parametrize("snap", ["60101", '"06 01 01"'])
def test_a_snap_code_is_read_in_its_usual_spellings(snap):
    assert read_plan(SECTOR.replace('"060101"', snap), "a.toml").sectors[0].snap == "060101"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SECTOR.replace('"060101"', "060101"), "line 2"),
        (SECTOR.replace("method", "methode"), "sector 1 (060101), methode is not a known setting"),
        (SECTOR.replace("-sum", "sum"), "method must be one of 'facility-sum'"),
        (SECTOR + 'first_year = "soon"', "first_year must be a number"),
        (SECTOR + 'activity = { series = "x" }', "factor is missing"),
        (SECTOR + 'activity = { series = "x", factor = 5 }', "factor has the wrong form"),
        (SECTOR + 'subsector = "a/b"', "must be one word"),
        ("sector = 5", "sector 1 has the wrong form"),
        ("sectors = [{}]", "Write “sector” in place of “sectors”"),
        ("", "from 1 to 1,000"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
)
def test_a_malformed_plan_is_refused_with_its_place(text, words):
    with pytest.raises(InputError) as refusal:
        read_plan(text, "mine.toml")
    assert said(refusal.value.message).startswith("mine.toml: ")
    assert words in said(refusal.value.message)
