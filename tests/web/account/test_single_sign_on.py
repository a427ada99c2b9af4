import time
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import ECKey, KeySet
from oidc_provider_mock import run_server_in_thread

from app.records.accounts.administration import deactivate
from app.records.accounts.provider import Handshake, authorization_url, read_id_token
from tests.support.signing_in import enrol, is_signed_in

# The provider uses parts of authlib that are on their way out.
pytestmark = pytest.mark.filterwarnings("ignore:get_jwt_config:DeprecationWarning")


@pytest.fixture(scope="module")
def issuer():
    with run_server_in_thread(require_nonce=True) as server:
        yield f"http://localhost:{server.server_port}"


@pytest.fixture
def environment(issuer):
    return {"OIDC_ISSUER": issuer, "OIDC_CLIENT_ID": "ledger", "OIDC_CLIENT_SECRET": "secret"}


@pytest.fixture
def answer(issuer):
    """Signs in at the provider, and gives the address to which it sends the browser back."""

    def at_provider(person, subject, email, *, verified=True, **form):
        claims = {"email": email, "email_verified": verified}
        requests.put(f"{issuer}/users/{subject}", json=claims).raise_for_status()
        link = person.get("/account").soup.select_one("a[href^='/login/sso']")["href"]
        away = person.client.get(link, follow_redirects=False).headers["location"]
        return requests.post(away, {"sub": subject, **form}, allow_redirects=False).headers[
            "location"
        ]

    return at_provider


def test_a_verified_address_binds_an_account_to_its_subject(world, visitor, answer, database):
    def gets_in(subject, email, **options):
        person = visitor()
        page = person.get(answer(person, subject, email, **options))
        assert (page.status, page.path) in ((200, "/account"), (403, "/login/sso/callback"))
        return is_signed_in(person) and page.texts(".caption")[0]

    assert not gets_in("1", "agency@example.org", verified=False)
    assert not gets_in("1", "nobody@example.org")
    assert gets_in("1", "Agency@example.org") == "agency@example.org"
    assert not gets_in("2", "agency@example.org")
    assert gets_in("1", "admin@example.org") == "agency@example.org"
    with database.writing() as db:
        deactivate(db, world.admin, world.agency.id)
    assert not gets_in("1", "agency@example.org")


@pytest.mark.once
def test_an_answer_counts_only_in_its_own_browser_and_still_needs_the_code(
    world, visitor, answer, database
):
    enrol(database, world.agency)
    person, other = visitor(), visitor()
    denied = other.get(answer(other, "1", "agency@example.org", action="deny"))
    assert denied.status == 403
    back = answer(person, "1", "agency@example.org")
    assert "not started in this browser" in other.get(back).text
    assert "did not work" in person.get(back.replace("code=", "code=x")).text
    assert person.get(back).heading == "Enter your code"
    assert not is_signed_in(person)
    assert person.get(back).status == 403


@pytest.mark.once
def test_the_request_carries_the_pkce_challenge_of_rfc_7636(settings):
    verifier = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"
    url = authorization_url(settings, Handshake(state="s", nonce="n", code_verifier=verifier))
    query = parse_qs(urlsplit(url).query)
    assert query["code_challenge"] == ["E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM"]
    assert query["code_challenge_method"] == ["S256"]
    assert verifier not in url


def test_an_id_token_must_be_the_providers_fresh_and_meant_for_this_sign_in():
    key, now = ECKey.generate_key(), int(time.time())
    good = {"iss": "i", "aud": "ledger", "sub": "1", "nonce": "n", "iat": now, "exp": now + 600}

    def read(signer=key, **changes):
        answer = {"id_token": jwt.encode({"alg": "ES256"}, good | changes, signer)}
        return read_id_token(answer, keys=KeySet([key]), issuer="i", client_id="ledger", nonce="n")

    assert read()["sub"] == "1"
    for wrong in (
        {"signer": ECKey.generate_key()},
        {"iss": "other"},
        {"aud": "other", "azp": "ledger"},
        {"nonce": "other"},
        {"exp": now - 600},
    ):
        with pytest.raises(JoseError):
            read(**wrong)
