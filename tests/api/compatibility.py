"""What a later OpenAPI description breaks for scripts written against an earlier one."""

_LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems")
_UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


def breaks(old, new):
    return sorted(set(_Comparison(old, new).operations()))


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def operations(self):
        for path, operations in self.old["paths"].items():
            for method, old in operations.items():
                where = f"{method.upper()} {path}"
                if new := self.new["paths"].get(path, {}).get(method):
                    yield from self._request(old, new, where)
                    yield from self._replies(old["responses"], new["responses"], where)
                else:
                    yield f"{where} is gone"

    def _request(self, old, new, where):
        if new.get("security") and new["security"] != old.get("security"):
            yield f"{where} needs other credentials"
        before, after = (_parameters(operation) for operation in (old, new))
        yield from self._schema(before, after, f"{where} parameters", is_input=True)
        before, after = (operation.get("requestBody", {}) for operation in (old, new))
        if after.get("required") and not before.get("required"):
            yield f"{where} now needs a body"
        yield from self._content(before, after, f"{where} body", is_input=True)

    def _replies(self, old, new, where):
        for status, before in old.items():
            if status not in new:
                yield f"{where} {status} is gone"
                continue
            for header in before.get("headers", {}).keys() - new[status].get("headers", {}).keys():
                yield f"{where} {status} {header} is gone"
            yield from self._content(before, new[status], f"{where} {status}", is_input=False)

    def _content(self, old, new, where, *, is_input):
        for media_type, before in old.get("content", {}).items():
            if (after := new.get("content", {}).get(media_type)) is None:
                yield f"{where} {media_type} is gone"
            else:
                schemas = before.get("schema", {}), after.get("schema", {})
                yield from self._schema(*schemas, where, is_input=is_input)

    def _schema(self, old, new, where, *, is_input):
        before, after = _by_type(old, self.old), _by_type(new, self.new)
        # An input must take all that it took, and a reply may hold only what it held.
        for kind in before.keys() - after.keys() if is_input else after.keys() - before.keys():
            yield f"{where} {'no longer takes' if is_input else 'may now be'} {kind}"
        for kind in before.keys() & after.keys():
            yield from self._values(before[kind], after[kind], where, is_input=is_input)
            yield from self._parts(before[kind], after[kind], where, is_input=is_input)

    def _values(self, old, new, where, *, is_input):
        if _choices(old) and _choices(new):
            yield from (f"{where} has lost {each}" for each in _choices(old) - _choices(new))
        if not is_input:
            return
        narrower = [
            _choices(new) and not _choices(old),
            "pattern" in new and new["pattern"] != old.get("pattern"),
            *(new[x] > old.get(x, float("-inf")) for x in _LOWER_BOUNDS if x in new),
            *(new[x] < old.get(x, float("inf")) for x in _UPPER_BOUNDS if x in new),
        ]
        if any(narrower):
            yield f"{where} takes fewer values"
        if old.get("default") != new.get("default") and "default" in old:
            yield f"{where} has another default"

    def _parts(self, old, new, where, *, is_input):
        for key, before in old.get("properties", {}).items():
            if (after := new.get("properties", {}).get(key)) is None:
                yield f"{where}.{key} is gone"
            else:
                yield from self._schema(before, after, f"{where}.{key}", is_input=is_input)
        before, after = (set(schema.get("required", ())) for schema in (old, new))
        if is_input:
            yield from (f"{where}.{key} is now required" for key in after - before)
        else:
            optional = (before - after) & new.get("properties", {}).keys()
            yield from (f"{where}.{key} may now be absent" for key in optional)
        for part in ("items", "additionalProperties", "propertyNames"):
            if isinstance(old.get(part), dict) and isinstance(new.get(part), dict):
                yield from self._schema(old[part], new[part], f"{where}[]", is_input=is_input)


def _parameters(operation):
    """As the schema of one object."""
    named = {f"{each['in']}:{each['name']}": each for each in operation.get("parameters", ())}
    return {
        "properties": {name: each["schema"] for name, each in named.items()},
        "required": [name for name, each in named.items() if each.get("required")],
    }


def _by_type(schema, description):
    if "$ref" in schema:
        named = description["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        return _by_type(named | {k: x for k, x in schema.items() if k != "$ref"}, description)
    if "anyOf" in schema:
        return {k: x for each in schema["anyOf"] for k, x in _by_type(each, description).items()}
    return {schema.get("type", "anything"): schema}


def _choices(schema):
    return {schema["const"]} if "const" in schema else set(schema.get("enum", ()))
