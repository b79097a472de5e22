"""Each function here runs a job, and gives its results as a DataFrame with `summary`, `warnings` and `job` in its `attrs`."""

import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas

from ._datasets import Dataset, upload
from ._errors import Json, warn_of
from ._files import Part
from ._requests import fields_of, screening_request
from ._service import Service
from ._transfer import send_form


def origin(results: pandas.DataFrame) -> tuple[Service, str]:
    """The service and the path of the job that gave these results."""
    if "path" not in getattr(results, "attrs", {}):
        raise TypeError("Give the frame as screen, batch, enrich or combine returned it.")
    return results.attrs["service"], results.attrs["path"]


def _results(service: Service, path: str, job: Json, **filters: Any) -> pandas.DataFrame:
    rows = list(service.items(f"{path}/results", **filters))
    annotations = pandas.DataFrame([row.pop("annotations", None) or {} for row in rows])
    frame = pandas.DataFrame(rows).join(annotations, rsuffix="_annotation")
    frame = frame.astype({name: float for name in frame.columns[frame.isna().all()]})
    frame.attrs.update(summary=job.get("summary"), warnings=job["warnings"], job=job, service=service, path=path)
    return frame


def _dataset(data: Any, samples: Any, features: Any, options: Mapping[str, Any] | None, service: Service | None) -> Dataset:
    if not isinstance(data, Dataset):
        return upload(data, samples, features, service=service, **(options or {}))
    if samples is not None or features is not None or options or service not in (None, data.service):
        raise TypeError("A dataset that is stored takes no sheets, options or other service.")
    return data


def screen(
    data: Any,
    samples: Any = None,
    *,
    response: str,
    features: Any = None,
    options: Mapping[str, Any] | None = None,
    service: Service | None = None,
    **request: Any,
) -> pandas.DataFrame:
    """Ranks the features by their dependence on the response, best first.

    `data`, `samples`, `features` and `options` are as for `upload`, or `data` is what that returned.
    The other arguments are the fields of the API's request, such as `exposures`, `subject` and `min_mean`, and the shorthands
    `case`, `reference`, `fdr`, `top`, `min_effect` and `where={"site": "A"}`. The method is `auto` unless one is named.
    """
    dataset = _dataset(data, samples, features, options, service)
    fields = screening_request({**request, "response": response, "dataset_id": dataset.view["id"]})
    return _results(dataset.service, *dataset.service.run("/screenings", fields))


def batch(
    data: Any,
    samples: Any = None,
    *,
    each_class_of: str | None = None,
    each_pair_of: str | None = None,
    within: str | None = None,
    responses: Sequence[str] | None = None,
    selected_only: bool = False,
    features: Any = None,
    options: Mapping[str, Any] | None = None,
    service: Service | None = None,
    **request: Any,
) -> pandas.DataFrame:
    """Runs a screening for each class, pair, label or response. The results follow each other, told apart by `label`."""
    dataset = _dataset(data, samples, features, options, service)
    own = {name: request.pop(name, None) for name in ("label", "callback_url", *(["reference"] if each_class_of else []))}
    kinds = {"each_class_of": each_class_of, "each_pair_of": each_pair_of, "within": within, "responses": responses}
    fields = {**fields_of({**kinds, **own}), "datasetId": dataset.view["id"], "request": screening_request(request)}
    path, job = dataset.service.run("/batches", fields)
    frame = _results(dataset.service, path, job, all=str(not selected_only).lower())
    summaries = {one["id"]: one["summary"] for one in dataset.service.items("/screenings", batchId=job["id"])}
    frame.attrs["summary"] = "\n".join(f"{one['label']}: {summaries.get(one['id'])}" for one in job["screenings"])
    frame.attrs["layer"] = (options or {}).get("layer")
    return frame


def member(results: pandas.DataFrame, label: object) -> pandas.DataFrame:
    """One screening of a batch, for its own plots and gene sets."""
    service, _ = origin(results)
    known = {one["label"]: f"/screenings/{one['id']}" for one in results.attrs["job"].get("screenings", [])}
    if str(label) not in known:
        raise KeyError(f"No screening of the batch is labelled {label!r}. There are: {', '.join(known)}.")
    return _results(service, known[str(label)], service.get(known[str(label)]))


def _stored_sets(service: Service, sets: str | os.PathLike[str] | Mapping[str, Iterable[str]]) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sets.gmt") if isinstance(sets, Mapping) else Path(sets)
        if isinstance(sets, Mapping):
            path.write_text("".join("\t".join([name, "na", *map(str, members)]) + "\n" for name, members in sets.items()), "utf-8")
        part = Part("file", path.name, path)
        known = [one for one in service.items("/sets", name=part.name) if one["sha256"] == part.sha256]
        view = known[0] if known else send_form(service, "/sets", [part], {"name": part.name})
    warn_of(view)
    return view


def enrich(results: pandas.DataFrame, sets: str | os.PathLike[str] | Mapping[str, Iterable[str]], **request: Any) -> pandas.DataFrame:
    """Tests which sets moved: those of a GMT file, or of a mapping from names to members.

    It uses the whole screening, whichever rows the frame still has. `request` takes `by`, `match`, `min_size`, `max_size` and `fdr`.
    """
    service, path = origin(results)
    if not path.startswith("/screenings/"):
        raise TypeError("Sets are tested on one screening. Take one of a batch with member().")
    return _results(service, *service.run(f"{path}/enrichments", {**fields_of(request), "setsId": _stored_sets(service, sets)["id"]}))


def combine(studies: pandas.DataFrame | Sequence[pandas.DataFrame], **request: Any) -> pandas.DataFrame:
    """Adds up the evidence of several screenings, or of a batch `within` cohorts. `request` takes `by` and `fdr`."""
    is_batch = isinstance(studies, pandas.DataFrame)
    origins = [origin(study) for study in ([studies] if is_batch else studies)]
    if not origins or not all(path.startswith("/batches/" if is_batch else "/screenings/") for _, path in origins):
        raise TypeError("Give a list of screenings, or one batch.")
    ids = [path.rsplit("/", 1)[1] for _, path in origins]
    service = origins[0][0]
    which: Json = {"batchId": ids[0]} if is_batch else {"screenings": ids}
    return _results(service, *service.run("/combinations", {**fields_of(request), **which}))
