"""The service as the comparisons call it. Their first argument is its URL."""
import io
import json
import sys
import urllib.request
from typing import Any

import pandas

URL = sys.argv[1]


def call(path: str, body: bytes | None = None, content_type: str = "application/json") -> bytes:
    with urllib.request.urlopen(urllib.request.Request(f"{URL}v1/{path}", body, {"Content-Type": content_type})) as reply:
        return bytes(reply.read())


def upload(parts: list[tuple[str, bytes]], options: str = "") -> str:
    boundary = "--robust-screening-agreement"
    pieces = [f'--{boundary}\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n'.encode() + content + b"\r\n" for name, content in parts]
    body = b"".join(pieces) + f"--{boundary}--".encode()
    return str(json.loads(call(f"datasets?{options}", body, f"multipart/form-data; boundary={boundary}"))["id"])


def upload_frames(values: Any, sheet: Any) -> str:
    return upload([(name, frame.to_csv(index_label="id").encode()) for name, frame in (("file", values), ("samples", sheet))])


def run(route: str, request: dict[str, Any]) -> Any:
    job = json.loads(call(route, json.dumps(request).encode()))
    return json.loads(call(f"{route.split('/')[-1]}/{job['id']}?wait=60"))


def screen(dataset: str, request: dict[str, Any]) -> Any:
    job = run("screenings", {"datasetId": dataset, "method": "rank-trend", **request})
    return pandas.read_csv(io.BytesIO(call(f"screenings/{job['id']}/results.csv")))
