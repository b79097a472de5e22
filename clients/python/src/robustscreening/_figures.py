import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas

from ._analyses import origin
from ._datasets import Dataset
from ._errors import Json
from ._service import Service

USUAL = {"datasets": "samples", "screenings": "volcano", "batches": "markers", "enrichments": "sets", "combinations": "forest"}


@dataclass(frozen=True)
class Figure:
    """A plot, which a notebook shows by itself."""

    svg: str = field(repr=False)
    _service: Service = field(repr=False)
    _path: str
    _options: Json

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, file: str | os.PathLike[str]) -> None:
        """As .svg or .png."""
        path = Path(file)
        if path.suffix not in (".svg", ".png"):
            raise ValueError(f"A figure is saved as .svg or .png, and not as {path.name}.")
        is_svg = path.suffix == ".svg"
        path.write_bytes(self.svg.encode() if is_svg else self._service.send("GET", f"{self._path}.png", params=self._options).content)


def _index_of(results: pandas.DataFrame, name: str) -> int:
    found = results.loc[results["feature"] == name, "index"]
    if len(found) != 1:
        raise KeyError(f"{len(found)} of these results are called {name!r}. Give the feature's index.")
    return int(found.iloc[0])


def plot(of: pandas.DataFrame | Dataset, kind: str | None = None, **options: Any) -> Figure:
    """Draws results or a dataset. `options` are the API's: `feature`, `set`, `color`, `title`, `width` and `height`."""
    service, path = (of.service, of.path) if isinstance(of, Dataset) else origin(of)
    if path.startswith("/screenings/") and isinstance(options.get("feature"), str):
        options["feature"] = _index_of(of, options["feature"])
    picture = f"{path}/plots/{kind or USUAL[path.split('/')[1]]}"
    return Figure(service.send("GET", f"{picture}.svg", params=options).content.decode(), service, picture, options)


def report(results: pandas.DataFrame, file: str | os.PathLike[str]) -> None:
    """Saves one HTML file with the figures, the top results and a paragraph on the methods."""
    service, path = origin(results)
    Path(file).write_bytes(service.send("GET", f"{path}/report.html").content)
