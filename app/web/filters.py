"""What narrows a list."""

from typing import TypeVar

from pydantic import BaseModel
from starlette.datastructures import FormData

from app.web.forms import read_form
from app.web.visit import Visit

Model = TypeVar("Model", bound=BaseModel)


def read_filters(visit: Visit, model: type[Model]) -> Model:
    """The address's query, read like a form: a filter left blank is not set."""
    query = FormData(list(visit.request.query_params.multi_items()))
    return read_form(model, query, visit.wording.language)
