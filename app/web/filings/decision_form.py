"""An inspector's answer to a request."""

from pydantic import BaseModel

from app.web.forms import Text


class RequestDecisionForm(BaseModel):
    granted: bool
    reason: Text = ""
