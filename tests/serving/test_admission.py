"""Limits, headers and metrics, which hold for every request."""

import pytest

pytestmark = pytest.mark.once


@pytest.fixture
def environment():
    return {
        "LARGEST_REQUEST_MB": 1,
        "REQUESTS_PER_MINUTE": 5,
        "METRICS_TOKEN": "scrape",
        "PUBLIC_URL": "https://ledger.example.org",
        "TRUSTED_HOSTS": "intranet.example.org",
    }


def test_a_request_over_the_size_limit_is_refused_whether_or_not_it_states_its_size(client):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    stated = client.post("/login", content=b"a=" + b"x" * 1_000_000, headers=form)
    streamed = client.post("/login", content=iter([b"a=", b"x" * 1_000_000]), headers=form)

    for refused in (stated, streamed):
        assert (refused.status_code, "limit of 1 MB" in refused.text) == (413, True)


def test_too_many_requests_are_refused_but_the_health_check_still_answers(client):
    replies = [client.get("/login") for _ in range(6)]

    assert [reply.status_code for reply in replies] == [200] * 5 + [429]
    assert "limit of 5 requests a minute" in replies[-1].text
    assert 0 < int(replies[-1].headers["Retry-After"]) <= 61
    assert client.get("/healthz").status_code == 200


def test_only_the_hosts_in_the_settings_are_answered(client):
    hosts = ["ledger.example.org", "intranet.example.org:8443", "[::1]:8000", "other.example.org"]

    statuses = [client.get("/login", headers={"Host": host}).status_code for host in hosts]

    assert statuses == [200, 200, 200, 421]


def test_every_reply_has_a_strict_policy_and_cookies_are_secure_behind_https(client):
    page, missing = client.get("/login"), client.get("/nowhere")

    for reply in (page, missing):
        assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
        assert "unsafe-" not in reply.headers["Content-Security-Policy"]
        assert reply.headers["Cache-Control"] == "no-store"
        assert "Strict-Transport-Security" in reply.headers
    cookie = page.headers["Set-Cookie"]
    assert cookie.startswith("__Host-")
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))


def test_metrics_need_their_token(client):
    client.get("/login")

    assert client.get("/metrics").status_code == 404
    metrics = client.get("/metrics", headers={"Authorization": "Bearer scrape"}).text
    assert (
        'solvent_ledger_requests_total{method="GET",route="show_sign_in",status="200"}' in metrics
    )
