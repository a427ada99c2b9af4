from sqlalchemy import select

from app.domain.declarations.workflow import Action, State
from app.records.declarations.taking_back import withdraw_revision
from app.records.review.decisions import approve
from app.records.tables.declarations import Transition
from tests.faults.test_races import race
from tests.support.builders import balance


def test_of_a_withdrawal_and_an_approval_at_once_only_one_is_made(world, database):
    world.submitted(balance(I1=1_000))

    outcomes = race(
        database,
        lambda db: withdraw_revision(db, world.operator, 1, number=1, reason="Wrong year."),
        lambda db: approve(db, world.inspector, 1, number=1),
    )

    with database.reading() as db:
        _, winner = db.scalars(select(Transition.action).order_by(Transition.id))
    after = world.declaration(1)
    assert outcomes.count("refused") == 1
    assert (winner, after.state, after.counted_number) in (
        (Action.WITHDRAW, State.DRAFT, None),
        (Action.APPROVE, State.APPROVED, 1),
    )
