"""Say where a request's value is wrong, and what to send instead."""

from dataclasses import dataclass
from urllib.parse import quote

from pydantic_core import ErrorDetails

from app.domain.messages import Message, Number, msg

_PROBLEMS = {
    "missing": msg("This is needed. Add it."),
    "extra_forbidden": msg("This key is not known. Check its spelling, or leave it out."),
    "int_type": msg("Send a whole number, with no quotes."),
    "int_parsing": msg("Enter a whole number, in digits."),
    "string_type": msg("Send text, in quotes."),
    "bool_type": msg("Send true or false."),
    "bool_parsing": msg("Send true or false."),
    "list_type": msg("Send a list."),
    "dict_type": msg("Send an object."),
    "model_attributes_type": msg("Send an object."),
}


@dataclass(frozen=True, slots=True)
class Fault:
    place: tuple[str | int, ...]
    """The part of the request, such as `body`, then the keys that lead to the value."""
    problem: Message

    @property
    def pointer(self) -> str | None:
        if self.place[0] != "body":
            return None
        keys = (str(key).replace("~", "~0").replace("/", "~1") for key in self.place[1:])
        return "#" + "".join(f"/{quote(key[:80], errors='replace')}" for key in keys)

    @property
    def parameter(self) -> str | None:
        return None if self.place[0] == "body" else str(self.place[-1])[:80]


def fault_of(error: ErrorDetails) -> Fault:
    return Fault(tuple(key for key in error["loc"] if key != "[key]"), _problem(error))


def _problem(error: ErrorDetails) -> Message:
    limits = error.get("ctx", {})
    match error["type"]:
        case "refused":
            message: Message = limits["message"]
            return message
        case "string_too_long":
            longest = Number(limits["max_length"], 0)
            return msg("Shorten this to {longest} characters or fewer.", longest=longest)
        case "too_long":
            return msg("Send at most {most} of these.", most=Number(limits["max_length"], 0))
        case "greater_than_equal":
            return msg("Enter {least} or more.", least=str(limits["ge"]))
        case "less_than_equal":
            return msg("Enter {most} or less.", most=str(limits["le"]))
        case "enum" | "literal_error":
            options = str(limits["expected"]).replace(" or ", ", ").replace("'", '"')
            return msg("Send one of these: {options}.", options=options)
        case kind:
            return _PROBLEMS.get(kind, msg("This could not be understood. Check it and try again."))
