from hypothesis import given
from hypothesis import strategies as st

from app.domain.declarations.editing import (
    Conflict,
    Edit,
    SharedEntries,
    Unread,
    Writer,
    fingerprint,
    merge,
)
from app.domain.messages import msg

ME, THEM = Writer("Me", "mine"), Writer("Them", "theirs")
ENTRIES = st.none() | st.sampled_from(["0", "1", "2", Unread("1", msg("No."))])


def edit(mine, *, given=None, by=ME):
    base = {name: fingerprint(entry) for name, entry in (given or {}).items()}
    return Edit(base=base, mine=mine, writer=by)


def saved(*edits):
    stored = SharedEntries()
    for each in edits:
        stored, _ = merge(stored, each)
    return stored


def test_edits_to_different_fields_are_both_kept():
    stored = saved(edit({"I1": "1", "O6": None}, by=THEM), edit({"I1": None, "O6": "2"}))

    assert stored.values == {"I1": "1", "O6": "2"}


def test_a_conflict_names_the_other_writer_and_the_rest_is_saved():
    stored, conflicts = merge(saved(edit({"I1": "1"}, by=THEM)), edit({"I1": "2", "O6": "3"}))

    assert stored.values == {"I1": "1", "O6": "3"}
    assert conflicts == {"I1": Conflict(mine="2", theirs="1", their_name="Them")}


def test_a_page_does_not_conflict_with_its_own_earlier_saves():
    assert saved(edit({"I1": "1"}), edit({"I1": "12"}), edit({"I1": None})).values == {}


def test_one_person_in_two_tabs_is_two_editors():
    other_tab = Writer(ME.name, "another")

    assert merge(saved(edit({"I1": "1"})), edit({"I1": "2"}, by=other_tab))[1].keys() == {"I1"}


def test_a_save_that_arrives_late_does_not_undo_a_later_one():
    early, late = Writer("Me", "mine", sent_ms=1), Writer("Me", "mine", sent_ms=2)

    stored = saved(edit({"I1": "1200"}, by=late), edit({"I1": "12"}, by=early))

    assert stored.values == {"I1": "1200"}


@given(base=ENTRIES, theirs=ENTRIES, mine=ENTRIES)
def test_no_change_is_lost_without_a_conflict(base, theirs, mine):
    before = saved(edit({"x": theirs}, by=THEM))

    after, conflicts = merge(before, edit({"x": mine}, given={"x": base}))

    assert bool(conflicts) == (base != mine != theirs != base)
    assert after.values.get("x") == (mine if theirs == base else theirs)
