"""What this release offers to scripts, and the lists of what earlier ones promised.

`python -m tests.released.offers` adds the first to the second, and takes nothing away.
"""

import inspect
import json
from enum import Enum
from pathlib import Path
from pkgutil import resolve_name
from typing import get_args

import typer
from fastapi.dependencies.utils import get_flat_params

from app import scripting
from app.api.description import describe_api
from app.cli.main import COMMANDS, program_of
from app.main import create_app
from app.settings import Settings
from tests.api.compatibility import breaks
from tests.sweeps.stage import routes

HERE = Path(__file__).parent
NEEDED = "needed"


def choices(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [str(member.value) for member in annotation]
    if isinstance(annotation, str):
        return [annotation]
    return [choice for each in get_args(annotation) for choice in choices(each)]


def of_command(name, command):
    """What each command and parameter offers, as words."""
    yield name, [*getattr(command, "commands", ())]
    for position, each in enumerate(command.params):
        offers = [*choices(each.type_descriptor.annotation), *[NEEDED] * each.required]
        offers += ["repeated"] * (each.multiple or each.nargs == -1)
        for flag in each.opts:
            yield f"{name} {flag if flag.startswith('-') else f'#{position}'}", offers
    for part, subcommand in getattr(command, "commands", {}).items():
        yield from of_command(f"{name} {part}", subcommand)


def of_python(name, value):
    if not isinstance(value, type):
        yield name, []
        for position, each in enumerate(inspect.signature(value).parameters.values()):
            offers = [f"#{position}"] * (each.kind is not each.KEYWORD_ONLY)
            offers += ["named"] * (each.kind is not each.POSITIONAL_ONLY)
            yield f"{name} {each.name}", offers + [NEEDED] * (each.default is each.empty)
    else:
        yield name, [*dir(value), *choices(value)]


def interface():
    found = dict(of_command("solvent-ledger", typer.main.get_command(program_of(COMMANDS))))
    public = {name: getattr(scripting, name) for name in scripting.__all__}
    for name, value in (public | {"create_app": create_app}).items():
        found.update(of_python(name, value))
    found["Settings"] = []
    for name, field in Settings.model_fields.items():
        found[f"Settings {name}"] = choices(field.annotation) + [NEEDED] * field.is_required()
    return found


def python_names():
    """Of the functions and classes that are listed already."""
    found = {}
    for name in (name for name in released_offers("python_names.txt") if " " not in name):
        value = resolve_name(name.removesuffix("()"))
        offered = of_python(name, value.__init__ if name.endswith("()") else value)
        found |= {key: offers for key, offers in offered if not key.endswith(" self")}
    return found


def queries():
    """For each method and path, the names that its query takes."""
    found = {}
    for route in routes().values():
        params = get_flat_params(route.dependant)
        queried = [x for x in params if x.name not in route.param_convertors]
        names = {
            n for x in queried for n in getattr(x.field_info.annotation, "model_fields", [x.alias])
        }
        found |= {(method, route.path_format): names for method in route.methods}
    return found


def released_lines(name):
    lines = (HERE / name).read_text("utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


def released_offers(name):
    pairs = (line.split(":") for line in released_lines(name))
    return {name: offers.split() for name, offers in pairs}


def released_queries():
    lines = map(str.split, released_lines("routes.txt"))
    return {(method, path): set(names) for method, path, *names in lines}


def _rewrite(name, lines):
    heading = [x for x in (HERE / name).read_text("utf-8").splitlines() if x.startswith("#")]
    (HERE / name).write_text("".join(f"{line}\n" for line in (*heading, *lines)), "utf-8")


def _add_offers(name, now):
    listed = released_offers(name)
    for key, offers in now.items():
        # A class has many attributes, and those that are promised are chosen by hand.
        if "__class__" in offers:
            continue
        # An optional argument is promised by its name alone, so that others may come before it.
        is_by_name = "named" in offers and NEEDED not in offers
        listed[key] = dict.fromkeys([*listed.get(key, ()), *(["named"] if is_by_name else offers)])
    _rewrite(name, (" ".join([f"{key}:", *offers]) for key, offers in listed.items()))


def _add_routes():
    listed = released_queries()
    for (method, path), names in queries().items():
        if not path.startswith("/api/"):
            listed[method, path] = listed.get((method, path), set()) | names
    by_path = sorted(listed, key=lambda route: route[::-1])
    _rewrite("routes.txt", (" ".join([*route, *sorted(listed[route])]) for route in by_path))


def _add_operations():
    file, now = HERE / "openapi.json", describe_api()
    if broken := breaks(json.loads(file.read_text("utf-8")), now):
        raise SystemExit("\n".join(broken))
    file.write_text(json.dumps(now, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    _add_operations()
    _add_routes()
    _add_offers("interface.txt", interface())
    _add_offers("python_names.txt", python_names())
