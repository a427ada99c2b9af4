from itertools import groupby

import pytest

from app.domain.reference.directive import directive_activities
from app.domain.reference.nomenclature import snap_activities
from app.domain.reference.plant_activities import (
    describe_activity,
    find_plant_activity,
    plant_activities,
)
from app.language.wording import ENGLISH

CHOICES = list(plant_activities().values())
NOT_PLANTS = {"060104", "060109", "060408", "060411"}


def test_every_industrial_code_and_every_item_can_be_chosen():
    industrial = {snap for snap in snap_activities() if snap < "0605"} - NOT_PLANTS
    assert {choice.snap for choice in CHOICES} == industrial
    assert {choice.ied_activity for choice in CHOICES} == {None, *range(1, 21)}


def test_no_choice_raises_a_finding_by_itself():
    for choice in CHOICES:
        if activity := directive_activities().get(choice.ied_activity):
            assert choice.snap in activity.snaps
            assert choice.ied_variant is None or activity.variant(choice.ied_variant)


def test_a_choice_is_found_again_from_its_codes():
    for choice in CHOICES:
        assert find_plant_activity(choice.snap, choice.ied_activity, choice.ied_variant) == choice


def test_the_choices_of_a_group_are_together():
    groups = [group for group, _ in groupby(choice.group.text for choice in CHOICES)]
    assert len(groups) == len(set(groups))


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        (("060108", 8), "Painting metal or plastic parts"),
        (("060108", 8, "Paper"), "Coating film or paper"),
        (("060101", 6, "cars-over-5000"), "Painting new cars or light vans"),
        (("060108", None), "Other industrial paint"),
        (("060108", 20), "Other industrial paint"),
        ((None, 7), "Coil coating"),
        (("999999", None), "Activity 999999"),
        ((None, None), "Activity not stated"),
    ],
)
def test_any_balance_has_a_plain_name(codes, expected):
    assert ENGLISH.text(describe_activity(*codes)) == expected
