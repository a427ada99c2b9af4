"""Follow a call that was sent with `Prefer: respond-async`."""

from fastapi import Response

from app.api.access import TokenHolder
from app.api.long_calls import MAY_BE_UNDER_WAY, under_way
from app.api.routing import api_router
from app.domain.messages import msg
from app.records.errors import ConflictError
from app.records.long_tasks import get_task, has_stopped
from app.serving.downloads import JSON
from app.serving.long_requests import kept_answer

router = api_router("/tasks", tag="Submissions")

_ITS_REPLY = {"description": "The reply of the call, with its own status", "content": {JSON: {}}}


@router.get(
    "/{token:key}",
    summary="See how far a long call has got, and then its reply",
    response_class=Response,
    responses={200: _ITS_REPLY, **MAY_BE_UNDER_WAY},
)
def read_task(call: TokenHolder, token: str) -> Response:
    """For the account that made the call. Its last 5 replies are kept for 12 hours."""
    task = get_task(call.db, call.actor, token)
    if has_stopped(call.db, task):
        raise ConflictError(msg("The work was interrupted, perhaps by a restart. Call again."))
    return kept_answer(task) or under_way(token, task.progress, call.wording)
