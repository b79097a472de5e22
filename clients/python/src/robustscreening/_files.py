"""Turns what the user holds into files that the service reads."""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas

from ._errors import Json

PIECE = 16 << 20
NEVER_DATA = re.compile(r"(^|/)\.|\.(bam|bai|sam|cram|crai|bw|(fastq|fq|fasta|fa)(\.gz)?|png|jpe?g|pdf|html|cloupe)$", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    role: str
    name: str
    path: Path

    def pieces(self, start: int = 0) -> Iterator[bytes]:
        with self.path.open("rb") as file:
            file.seek(start)
            while piece := file.read(PIECE):
                yield piece

    @cached_property
    def sha256(self) -> str:
        digest = hashlib.sha256()
        for piece in self.pieces():
            digest.update(piece)
        return digest.hexdigest()


def _at(role: str, path: Path) -> list[Part]:
    if path.is_file():
        return [Part(role, path.name, path)]
    if not path.is_dir():
        raise FileNotFoundError(f"There is no file or folder {path}.")
    inside = {file.relative_to(path).as_posix(): file for file in sorted(path.rglob("*")) if file.is_file()}
    parts = [Part(role, f"{path.resolve().name}/{name}", file) for name, file in inside.items() if not NEVER_DATA.search(name)]
    if not parts:
        raise FileNotFoundError(f"The folder {path} holds no data.")
    return parts


def _of_paths(role: str, paths: Sequence[Any]) -> list[Part]:
    """Files that are all called quant.sf are told apart by their folders."""
    parts = [part for path in paths for part in _at(role, Path(path))]
    if len({part.name for part in parts}) == len(parts):
        return parts
    root = os.path.commonpath([part.path.absolute().parent for part in parts])
    return [Part(role, part.path.absolute().relative_to(root).as_posix(), part.path) for part in parts]


def _numbered_labels(frame: Any) -> list[str]:
    """Categories such as the batches 1, 2 and 3, which the service would take for numbers."""
    categorical = frame.select_dtypes("category")
    return [
        str(name)
        for name, column in categorical.items()
        if pandas.to_numeric(column.cat.categories.astype(str), errors="coerce").notna().all()
    ]


def _plain(frame: Any) -> Any:
    """With types that every version of anndata writes."""
    copy = frame.set_axis(pandas.Index(frame.index.astype(str), dtype=object)).rename_axis(None).copy()
    for name, column in frame.items():
        if isinstance(column.dtype, pandas.CategoricalDtype) or not pandas.api.types.is_numeric_dtype(column):
            texts = pandas.Series([None if pandas.isna(cell) else str(cell) for cell in column], dtype=object)
            copy[name] = pandas.Categorical(texts, categories=pandas.Index(texts.dropna().unique(), dtype=object))
    return copy


def _of_cells(matrix: Any, cells: Any, genes: Any, folder: Path) -> list[Part]:
    import anndata

    # Set afterwards, since older versions would round it to 32 bits.
    bare = anndata.AnnData(obs=_plain(cells), var=_plain(genes))
    bare.X = matrix.to_memory() if hasattr(matrix, "to_memory") else matrix
    bare.write_h5ad(folder / "cells.h5ad")
    return _at("file", folder / "cells.h5ad")


def _of_anndata(data: Any, layer: str | None, folder: Path) -> list[Part]:
    known = [*(name for name in data.layers if name), *(["raw"] if data.raw is not None else [])]
    if layer not in (None, "X", *known):
        raise ValueError(f"There is no layer {layer!r}. Besides X there are: {', '.join(known) or 'none'}.")
    if layer in data.layers:
        return _of_cells(data.layers[layer], data.obs, data.var, folder)
    source = data.raw if layer == "raw" else data
    return _of_cells(source.X, data.obs, source.var, folder)


def _of_frame(role: str, frame: Any, folder: Path) -> list[Part]:
    if isinstance(frame.index, pandas.MultiIndex) or isinstance(frame.columns, pandas.MultiIndex):
        raise TypeError("A frame needs one level of names on each side.")

    # An index without a heading is read as the names, whatever it holds.
    path = folder / f"{role}.csv"
    frame.rename_axis(None).to_csv(path, index=not isinstance(frame.index, pandas.RangeIndex))
    return _at(role, path)


def _of_sparse_frame(frame: Any, samples: Any, folder: Path) -> list[Part]:
    if not all(isinstance(kind, pandas.SparseDtype) and kind.fill_value == 0 for kind in frame.dtypes):
        raise TypeError("A sparse frame must have only sparse columns that are filled with 0. Give the others as `samples`.")
    matrix, rows, columns = frame.sparse.to_coo(), frame.index, frame.columns
    if isinstance(samples, pandas.DataFrame) and columns.isin(samples.index).sum() > rows.isin(samples.index).sum():
        matrix, rows, columns = matrix.T, columns, rows
    return _of_cells(matrix.tocsr(), pandas.DataFrame(index=rows), pandas.DataFrame(index=columns), folder)


def parts_of(data: Any, samples: Any, features: Any, options: Json, folder: Path) -> tuple[list[Part], Json]:
    """The files to send, which may be written into the folder, and the options to send them with."""
    options = dict(options)
    frames = [one for one in (data, getattr(data, "obs", None), samples) if isinstance(one, pandas.DataFrame)]
    if labels := [name for frame in frames for name in _numbered_labels(frame)]:
        given = options.get("text") or []
        options["text"] = [*([given] if isinstance(given, str) else given), *labels]

    def sheet(role: str, one: Any) -> list[Part]:
        if one is None:
            return []
        return _of_frame(role, one, folder) if isinstance(one, pandas.DataFrame) else _at(role, Path(one))

    if isinstance(data, pandas.DataFrame):
        is_sparse = any(isinstance(kind, pandas.SparseDtype) for kind in data.dtypes)
        main = _of_sparse_frame(data, samples, folder) if is_sparse else _of_frame("file", data, folder)
    elif hasattr(data, "obs") and hasattr(data, "var"):
        main = _of_anndata(data, options.pop("layer", None), folder)
    else:
        paths = [data] if isinstance(data, str | os.PathLike) else data
        if not isinstance(paths, Sequence) or not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
            raise TypeError(f"The data must be a DataFrame, an AnnData, or paths, and not {type(data).__name__}.")
        main = _of_paths("file", paths)
    return [*main, *sheet("samples", samples), *sheet("features", features)], options
