"""What a person must put in words, such as the reason for a decision."""

from app.domain.errors import InputError
from app.domain.messages import Message


def required_text(text: str, remedy: Message, *, field: str = "reason") -> str:
    """Without the spaces around it. Spaces alone say nothing."""
    if not text.strip():
        raise InputError(remedy, field=field)
    return text.strip()
