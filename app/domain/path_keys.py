"""Any id as one segment of an address. A server decodes `%2F` before routing, so `~` escapes."""

from urllib.parse import quote, unquote


def path_key(text: str) -> str:
    escaped = text.replace("~", "~7E").replace("/", "~2F")
    return quote(escaped if escaped.strip(".") else escaped.replace(".", "~2E"), safe="")


def from_path_key(segment: str) -> str:
    """`segment` is as the server hands it over, with its `%` escapes already decoded."""
    return unquote(segment.replace("%", "%25").replace("~", "%")).replace("\0", "")
