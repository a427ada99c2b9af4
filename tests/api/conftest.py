import pytest

from tests.api.calling import Caller, token_for


@pytest.fixture
def api(client, database):
    """`api(world.operator)` calls with a token, and `api()` with none."""
    return lambda actor=None: Caller(client, actor and token_for(database, actor))
