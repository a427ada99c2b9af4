import ast
import inspect

import pytest

from app.serving.routes import endpoints


def redirections(function):
    """The routes that it goes to, itself or through its module's helpers, with what it gives."""
    tree = ast.parse(inspect.getsource(function))
    for call in (each for each in ast.walk(tree) if isinstance(each, ast.Call)):
        name = ast.unparse(call.func)
        if name == "visit.go_to" and isinstance(call.args[0], ast.Constant):
            yield call.args[0].value, {keyword.arg for keyword in call.keywords}
        elif name.startswith("_") and inspect.isfunction(helper := function.__globals__.get(name)):
            yield from redirections(helper)


@pytest.mark.once
def test_a_handler_goes_only_where_its_own_path_and_arguments_lead(client):
    checked = 0
    for route in endpoints(client.app):
        for target, given in redirections(route.endpoint):
            needed = set(client.app.state.addresses.parts(target))
            # `None` stands for arguments that are spread.
            assert None in given or needed <= {*given, *route.param_convertors}, route.name
            checked += 1
    assert checked > 100
