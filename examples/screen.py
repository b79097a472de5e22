"""From a table to results.csv, with requests. Run it in this folder."""
import os
from pathlib import Path
from typing import Any

import requests

URL = os.environ.get("ROBUST_SCREENING_URL", "http://127.0.0.1:5080") + "/v1"


def api(method: str, path: str, **body: Any) -> requests.Response:
    reply = requests.request(method, URL + path, headers={"Authorization": f"Bearer {os.environ.get('ROBUST_SCREENING_KEY', '')}"}, **body)
    if not reply.ok:
        raise SystemExit(reply.json()["detail"])
    return reply


dataset = api("POST", "/datasets", files={"file": open("expression.tsv", "rb"), "samples": open("samples.csv", "rb")}).json()
screening = api("POST", "/screenings", json={"datasetId": dataset["id"], "response": "outcome", "exposures": ["age"]}).json()
while screening["status"] in ("queued", "running"):
    screening = api("GET", f"/screenings/{screening['id']}?wait=60").json()
Path("results.csv").write_bytes(api("GET", f"/screenings/{screening['id']}/results.csv").content)
