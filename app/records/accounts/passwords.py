"""Passwords are kept as Argon2 hashes."""

from functools import cache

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
    return _HASHER.hash(password)


def password_matches(password: str, password_hash: str | None) -> bool:
    """Takes as long when there is no hash, so that timing does not tell which accounts exist."""
    return _HASHER.verify(password, password_hash or _decoy_hash()) and password_hash is not None


@cache
def _decoy_hash() -> str:
    return _HASHER.hash("no such account")
