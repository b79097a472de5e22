import atexit
import contextlib
import os
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from typing import Any
from urllib.parse import urlsplit

import requests
from tqdm import tqdm

from ._errors import JobFailed, Json, Refusal, Unavailable, warn_of
from ._tool import Tool

PASSING = (502, 503, 504)
PAGE = 10_000


def progress_bar(title: str, total: float) -> Any:
    return tqdm(total=total, desc=title, delay=1, leave=False, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")


class Service:
    """A running service, or the installed program for as long as this is open.

    `url`, `key` and `workspace` default to ROBUST_SCREENING_URL, _KEY and _WORKSPACE.
    An outage is waited out for `patience` seconds.
    """

    def __init__(self, url: str | None = None, key: str | None = None, workspace: str | None = None, patience: float = 60) -> None:
        url = url or os.environ.get("ROBUST_SCREENING_URL")
        self._tool = None if url else Tool()
        if self._tool:
            url, key = self._tool.url, self._tool.key
            atexit.register(self.close)
        else:
            key = key or os.environ.get("ROBUST_SCREENING_KEY")
            workspace = workspace or os.environ.get("ROBUST_SCREENING_WORKSPACE")

        self.url = str(url).rstrip("/")
        self.is_closed = False
        self._patience = patience
        self._has_answered = False
        self._http = requests.Session()
        self._http.trust_env = urlsplit(self.url).hostname not in ("127.0.0.1", "localhost", "::1")
        headers = {"Authorization": key and f"Bearer {key.strip()}", "X-Workspace": workspace}
        self._http.headers.update({name: value for name, value in headers.items() if value})

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __deepcopy__(self, _: object) -> "Service":
        """pandas copies a frame's attributes at every step."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """A saved frame keeps the address, and never the key."""
        return Service, (self.url,)

    def close(self) -> None:
        self.is_closed = True
        self._http.close()
        if self._tool:
            self._tool.stop()

    def send(self, method: str, path: str, body: Callable[[], bytes | Iterable[bytes]] | None = None, **options: Any) -> requests.Response:
        """Every request here is safe to repeat, by its nature or by its Idempotency-Key."""
        if self.is_closed:
            raise Unavailable("The service that holds this was closed.")
        deadline = None
        while True:
            try:
                reply = self._http.request(method, f"{self.url}/v1{path}", data=body and body(), timeout=(10, None), **options)
            except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as fault:
                if not self._has_answered:
                    raise Unavailable(f"Nothing answers at {self.url}. Is the service running?") from fault
                cause, pause = "the connection was lost", "1"
            else:
                self._has_answered = True
                if reply.ok:
                    return reply
                problem = reply.json() if reply.headers.get("Content-Type", "").startswith("application/problem+json") else None
                if problem and reply.status_code not in PASSING and problem["code"] != "rate-limit":
                    raise Refusal(problem)
                if not problem and reply.status_code not in PASSING:
                    raise Unavailable(f"{self.url} answered {reply.status_code} {reply.reason}, which is not the service's way.")
                cause, pause = problem["detail"] if problem else reply.reason, reply.headers.get("Retry-After", "1")

            deadline = deadline or time.monotonic() + self._patience
            if time.monotonic() > deadline:
                raise Unavailable(f"{self.url} did not recover within {self._patience:g} seconds: {cause}")
            time.sleep(int(pause) if pause.isdigit() else 1)

    def get(self, path: str, **params: Any) -> Json:
        return dict(self.send("GET", path, params=params).json())

    def create(self, path: str, headers: dict[str, str] | None = None, **options: Any) -> requests.Response:
        return self.send("POST", path, headers={"Idempotency-Key": str(uuid.uuid4()), **(headers or {})}, **options)

    def discard(self, path: str, headers: dict[str, str]) -> None:
        """One try, for what would expire anyway, so that it cannot hide the error that led here."""
        with contextlib.suppress(requests.RequestException):
            self._http.request("DELETE", f"{self.url}/v1{path}", headers=headers, timeout=5)

    def items(self, path: str, **params: Any) -> Iterator[Json]:
        page: Json = {"next": None}
        while True:
            page = self.get(path, limit=PAGE, cursor=page["next"], **params)
            yield from page["items"]
            if page["next"] is None:
                return

    def run(self, route: str, request: Json) -> tuple[str, Json]:
        """Submits a job and waits for it. An interrupt cancels it."""
        kind = route.rsplit("/", 1)[1]
        job = self.create(route, json=request).json()
        path = f"/{kind}/{job['id']}"
        try:
            with progress_bar("Running", 1) as bar:
                while job["finishedAt"] is None:
                    job = self.get(path, wait=0.5)
                    bar.update(job["progress"] - bar.n)
        except KeyboardInterrupt:
            self._http.post(f"{self.url}/v1{path}/cancel", timeout=5)
            raise

        if job["status"] != "succeeded":
            raise JobFailed(job["error"] or "The job was canceled.")
        warn_of(job)
        return path, job


_usual: dict[str | None, Service] = {}


def usual_service() -> Service:
    """That of the environment, or else the installed program until Python ends."""
    url = os.environ.get("ROBUST_SCREENING_URL")
    if url not in _usual or _usual[url].is_closed:
        _usual[url] = Service()
    return _usual[url]
