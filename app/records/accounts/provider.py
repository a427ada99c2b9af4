"""Talk to the OpenID Connect provider. No transaction may be open meanwhile."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.common.security import is_secure_transport
from authlib.integrations.requests_client import OAuth2Session
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry

from app.domain.errors import RefusalError
from app.domain.messages import msg
from app.settings import Settings

logger = logging.getLogger(__name__)

CALLBACK_PATH = "/login/sso/callback"
_TIMEOUT_S = 10
_CLOCK_SKEW_S = 60
# Public-key signatures only: never "none", nor one that a shared secret can make.
_ALGORITHMS = [family + bits for family in ("RS", "PS", "ES") for bits in ("256", "384", "512")]


@dataclass(frozen=True, slots=True, kw_only=True)
class Handshake:
    """The secrets that tie the provider's answer to the browser that asked."""

    state: str
    nonce: str
    code_verifier: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Identity:
    issuer: str
    subject: str
    verified_email: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class _Provider:
    issuer: str
    authorization_url: str
    token_url: str
    keys_url: str
    userinfo_url: str | None
    auth_method: str


class ProviderError(RefusalError):
    def __init__(self) -> None:
        super().__init__(
            msg(
                "Single sign-on did not work. Try again, or use your password. "
                "If it stays, tell your administrator."
            )
        )


def offers_single_sign_on(settings: Settings) -> bool:
    return bool(settings.oidc_issuer and settings.oidc_client_id)


def authorization_url(settings: Settings, handshake: Handshake) -> str:
    with _client(settings) as (provider, client):
        url, _state = client.create_authorization_url(
            provider.authorization_url,
            state=handshake.state,
            nonce=handshake.nonce,
            code_verifier=handshake.code_verifier,
        )
    return str(url)


def identify(settings: Settings, handshake: Handshake, *, code: str) -> Identity:
    with _client(settings) as (provider, client):
        answer = client.fetch_token(
            provider.token_url,
            grant_type="authorization_code",
            code=code,
            code_verifier=handshake.code_verifier,
        )
        claims = read_id_token(
            answer,
            keys=KeySet.import_key_set(_fetch(provider.keys_url)),
            issuer=provider.issuer,
            client_id=client.client_id,
            nonce=handshake.nonce,
        )
        profile = claims
        if "email" not in claims and provider.userinfo_url:
            profile = client.get(provider.userinfo_url).json()
        verified = profile["sub"] == claims["sub"] and profile.get("email_verified") is True
        return Identity(
            issuer=provider.issuer,
            subject=str(claims["sub"]),
            verified_email=str(profile["email"]) if verified else None,
        )


def read_id_token(
    answer: dict[str, Any], *, keys: KeySet, issuer: str, client_id: str, nonce: str
) -> dict[str, Any]:
    """Its claims, once the signature, issuer, audience, nonce and times have been checked."""
    registry = JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
    token = jwt.decode(answer["id_token"], keys, registry=registry)
    claims = CodeIDToken(
        token.claims,
        token.header,
        {
            "iss": {"essential": True, "value": issuer},
            "aud": {"essential": True, "value": client_id},
            "sub": {"essential": True},
        },
        {"nonce": nonce, "client_id": client_id, "access_token": answer.get("access_token")},
    )
    claims.validate(leeway=_CLOCK_SKEW_S)
    return dict(claims)


@contextmanager
def _client(settings: Settings) -> Iterator[tuple[_Provider, Any]]:
    secret = settings.oidc_client_secret
    try:
        provider = _discover(settings.oidc_issuer or "")
        with OAuth2Session(
            settings.oidc_client_id,
            secret.get_secret_value() if secret else None,
            token_endpoint_auth_method=provider.auth_method if secret else "none",
            scope="openid email",
            redirect_uri=settings.public_url.rstrip("/") + CALLBACK_PATH,
            code_challenge_method="S256",
            default_timeout=_TIMEOUT_S,
        ) as client:
            yield provider, client
    except (OSError, AuthlibBaseError, JoseError, ValueError, KeyError, TypeError) as error:
        logger.warning("single sign-on failed: %r", error)
        raise ProviderError from None


@cache
def _discover(issuer: str) -> _Provider:
    base = _secure(issuer).rstrip("/")
    found = _fetch(f"{base}/.well-known/openid-configuration")
    if str(found["issuer"]).rstrip("/") != base:
        raise ValueError(f"the provider calls itself {found['issuer']}, not {issuer}")
    basic = "client_secret_basic"
    takes_basic = basic in found.get("token_endpoint_auth_methods_supported", [basic])
    return _Provider(
        issuer=found["issuer"],
        authorization_url=_secure(found["authorization_endpoint"]),
        token_url=_secure(found["token_endpoint"]),
        keys_url=_secure(found["jwks_uri"]),
        userinfo_url=found.get("userinfo_endpoint") and _secure(found["userinfo_endpoint"]),
        auth_method=basic if takes_basic else "client_secret_post",
    )


def _fetch(url: str) -> Any:
    response = requests.get(url, timeout=_TIMEOUT_S, allow_redirects=False)
    response.raise_for_status()
    return response.json()


def _secure(url: str) -> str:
    if not is_secure_transport(url):
        raise ValueError(f"{url} must use https")
    return url
