"""File a declaration and have it approved, through the API alone. Needs only Python.

    OPERATOR_TOKEN=… INSPECTOR_TOKEN=… python file_and_approve.py ADDRESS FACILITY_ID YEAR

It really signs, with invented figures: run it against the demo.
"""

import json
import os
import sys
from urllib.error import HTTPError
from urllib.request import Request, urlopen

BALANCES = [
    {"snap": "060108", "unit": "kg", "I1": 90_000, "I2": 1_000, "O1": 20_000.5, "O6": 9_000},
]


class Api:
    def __init__(self, address, token):
        self.address, self.token = address.rstrip("/"), token
        self.etag = None

    def call(self, method, path, body=None):
        """Sends the last ETag back, so that it changes and signs only what it has read."""
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        if self.etag:
            headers["If-Match"] = self.etag
        content = None if body is None else json.dumps(body).encode()
        request = Request(f"{self.address}/api/v1{path}", content, headers, method=method)
        try:
            with urlopen(request, timeout=60) as reply:
                self.etag = reply.headers["ETag"] or self.etag
                return json.load(reply)
        except HTTPError as refusal:
            problem = json.load(refusal)
            wrong = [f"{x['pointer'] or x['parameter']}: {x['detail']}" for x in problem["errors"]]
            sys.exit("\n".join([f"{problem['status']}: {problem['detail']}", *wrong]))


def file(operator, facility_id, year):
    started = operator.call("POST", "/declarations", {"facility_id": facility_id, "year": year})
    path = f"/declarations/{started['id']}/draft"
    operator.call("GET", path)
    draft = operator.call("PUT", f"{path}/balances", {"balances": BALANCES})

    findings = [each for part in (draft, *draft["balances"]) for each in part["findings"]]
    for finding in findings:
        print(f"{finding['level']}: {finding['message']}")
    # In real use, a person reads each warning and writes its reason.
    reasons = {x["key"]: "Invented for an example." for x in findings if x["level"] == "warning"}
    operator.call("PATCH", f"{path}/reasons", {"reasons": reasons})

    revision = operator.call("POST", f"{path}/signature", {"certified": True})
    print(f"Signed {revision['reference']}: {revision['emissions_kg']:g} kg emitted.")
    return started["id"]


def approve(inspector, declaration_id):
    path = f"/review/{declaration_id}"
    revision = inspector.call("GET", path)["revision"]
    declaration = inspector.call("POST", f"{path}/approval", {"number": revision["number"]})
    print(f"{revision['reference']} is {declaration['state']}.")


if __name__ == "__main__":
    if len(sys.argv) != 4 or not {"OPERATOR_TOKEN", "INSPECTOR_TOKEN"} <= os.environ.keys():
        sys.exit(__doc__)
    address, facility_id, year = sys.argv[1:]
    declaration_id = file(Api(address, os.environ["OPERATOR_TOKEN"]), facility_id, int(year))
    approve(Api(address, os.environ["INSPECTOR_TOKEN"]), declaration_id)
