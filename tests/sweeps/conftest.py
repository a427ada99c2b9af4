import pytest

from tests.sweeps.scene import ENVIRONMENT, finished_scene
from tests.sweeps.stage import staged


@pytest.fixture
def environment():
    return ENVIRONMENT


@pytest.fixture
def stage(settings):
    """Before the story."""
    with staged(settings) as stage:
        yield stage


@pytest.fixture
def scene(tmp_path_factory):
    """After it."""
    with finished_scene(tmp_path_factory) as stage:
        yield stage
