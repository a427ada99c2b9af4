"""Where a link may send someone next."""

import re

_LOCAL_PATH = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


def local_path(wanted: str) -> str:
    """The path if it is one of ours, else the home page. Browsers read `//host` as another site."""
    return wanted if _LOCAL_PATH.fullmatch(wanted) else "/"
