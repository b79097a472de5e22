import hashlib
import json
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas

from ._errors import Json, warn_of
from ._files import Part, parts_of
from ._requests import fields_of
from ._service import Service, usual_service
from ._transfer import send_dataset


@dataclass(frozen=True)
class Dataset:
    """Data that a service holds. `view` says what was understood of it."""

    name: str
    version: int
    view: Json = field(repr=False)
    service: Service = field(repr=False)

    @property
    def path(self) -> str:
        return f"/datasets/{self.view['id']}"

    def delete(self) -> None:
        """Deletes it with all of its results."""
        self.service.send("DELETE", self.path, params={"cascade": "true"})


def _is_made_of(stored: Json, parts: list[Part], options: Json) -> bool:
    files = [(file["part"], file["name"], file["sha256"]) for file in stored["files"] or []]
    spelled = {name: [str(one) for one in (value if isinstance(value, list) else [value])] for name, value in options.items()}
    return files == [(part.role, part.name, part.sha256) for part in parts] and spelled == stored["options"]


def upload(
    data: Any,
    samples: Any = None,
    features: Any = None,
    *,
    name: str | None = None,
    service: Service | None = None,
    **options: Any,
) -> Dataset:
    """Stores a DataFrame, an AnnData or paths, with sheets of samples and features. What is stored already is not sent again.

    Under a `name` in use, other data becomes its next version. `options` are the upload's, such as `layer` or `collapse_by`.
    """
    service = service or usual_service()
    with tempfile.TemporaryDirectory() as folder:
        parts, settings = parts_of(data, samples, features, fields_of(options), Path(folder))
        contents = json.dumps([[(part.role, part.name, part.sha256) for part in parts], settings], sort_keys=True)
        stored_as = name or f"{parts[0].name.split('/')[0][:60]}-{hashlib.sha256(contents.encode()).hexdigest()[:20]}"
        newest = service.get("/datasets", name=stored_as, limit=1)["items"]
        is_stored = newest and (name is None or _is_made_of(newest[0], parts, settings))
        view = newest[0] if is_stored else send_dataset(service, parts, {**settings, "name": stored_as})
    warn_of(view)
    return Dataset(view["name"], view["version"], view, service)


def check_samples(dataset: Dataset) -> pandas.DataFrame:
    """Each sample's total, detected features and oddness, beside its variables."""
    rows = list(dataset.service.items(f"{dataset.path}/samples"))
    variables = pandas.DataFrame([row.pop("variables") for row in rows])
    return pandas.DataFrame(rows).join(variables, rsuffix="_variable")
