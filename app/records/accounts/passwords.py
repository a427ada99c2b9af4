"""Passwords are kept as Argon2 hashes."""

from functools import cache
from unicodedata import normalize

from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher

from app.domain.errors import InputError
from app.domain.messages import msg

SHORTEST_PASSWORD = 12
LONGEST_PASSWORD = 200

# OWASP's Argon2id setting with the least memory, so that a rush of sign-ins fits a small server.
_HASHER = PasswordHash([Argon2Hasher(memory_cost=19_456, time_cost=2, parallelism=1)])


def hash_password(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise InputError(
            msg(
                "Use a password of {shortest} to {longest} characters. A few words work well.",
                shortest=SHORTEST_PASSWORD,
                longest=LONGEST_PASSWORD,
            ),
            field="password",
        )
    return _HASHER.hash(_as_typed_anywhere(password))


def password_matches(password: str, password_hash: str | None) -> bool:
    """Takes as long when there is no hash, so that timing does not tell which accounts exist."""
    decoy = _decoy_hash()
    matches = _HASHER.verify(_as_typed_anywhere(password), password_hash or decoy)
    return matches and password_hash is not None


def _as_typed_anywhere(password: str) -> str:
    """One keyboard sends "é" as one character, and another as two."""
    return normalize("NFKC", password)


@cache
def _decoy_hash() -> str:
    return _HASHER.hash("no such account")
