"""From keyword arguments to the API's requests."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import Json

LISTS = {
    "case",
    "reference",
    "exposures",
    "categorical",
    "linear",
    "levels",
    "exclude",
    "eventValues",
    "omitSamples",
    "responses",
    "match",
}
NAMES = LISTS - {"case", "reference", "eventValues"}

# Shorthands, each with the object that it belongs to and its field there.
NESTED = {
    "case": ("compare", "case"),
    "reference": ("compare", "reference"),
    "fdr": ("select", "fdr"),
    "top": ("select", "top"),
    "threshold": ("select", "threshold"),
    "minEffect": ("select", "minEffect"),
    "replicates": ("inference", "replicates"),
    "interactionReference": ("interaction", "reference"),
}


def _plain(value: Any) -> Any:
    """numpy's and pandas's values as JSON has them."""
    if isinstance(value, Mapping):
        return {key: _plain(one) for key, one in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(one) for one in value]
    return value.item() if hasattr(value, "item") else value


def _labels(value: Any) -> list[Any]:
    return [str(one) if isinstance(one, bool) else one for one in (value if isinstance(value, list) else [value])]


def fields_of(given: Mapping[str, Any]) -> Json:
    """In the API's spelling, with a single label or name standing for a list of one. None leaves a field out."""
    fields: Json = {}
    for name, value in given.items():
        field = re.sub("_(.)", lambda letter: letter[1].upper(), name)
        if value is not None:
            fields[field] = _labels(_plain(value)) if field in LISTS else _plain(value)
        if value is not None and field in NAMES:
            fields[field] = [str(one) for one in fields[field]]
    return fields


def screening_request(given: Mapping[str, Any]) -> Json:
    request: Json = {"method": "auto", **fields_of(given)}
    for name, field in (("interaction", "variable"), ("inference", "method")):
        if isinstance(request.get(name), str):
            request[name] = {field: request[name]}
    if isinstance(request.get("where"), dict):
        request["where"] = [{"variable": variable, "in": _labels(kept)} for variable, kept in request["where"].items()]
    for name, (parent, field) in NESTED.items():
        if name in request:
            request.setdefault(parent, {})[field] = request.pop(name)
    return request
