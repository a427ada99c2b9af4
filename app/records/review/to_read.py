"""Why a declaration must be opened before it is approved, though its figures raise no finding."""

from sqlalchemy import case, exists

from app.domain.messages import msg
from app.records.tables.declarations import Declaration
from app.records.tables.facilities import is_idle_in
from app.records.tables.questions import Thread, ThreadState

_HAS_OPEN_QUESTION = exists().where(
    Thread.declaration_id == Declaration.id, ~Thread.internal, Thread.state != ThreadState.CLOSED
)
# Nobody has decided on a first revision that the operator took back.
_FOLLOWS_A_DECISION = Declaration.latest_number > case(
    (Declaration.withdrawn_number == 1, 2), else_=1
)

TO_READ = case(
    (_HAS_OPEN_QUESTION, "question"),
    (_FOLLOWS_A_DECISION, "revised"),
    (is_idle_in(Declaration.year), "idle"),
)
"""A column of `Declaration` joined to its `Facility`: a key of `REASONS_TO_READ`, or null."""

REASONS_TO_READ = {
    "question": msg("A question is not settled."),
    "revised": msg("It replaces an earlier revision."),
    "idle": msg("The site was not in operation that year."),
}
