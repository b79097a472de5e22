#!/usr/bin/env python3
"""Writes the fixtures of this folder with the formats' own libraries. The tests hold the same values as literals."""
import subprocess
from decimal import Decimal
from pathlib import Path

import anndata
import duckdb
import h5py
import numpy
import pandas
import pyarrow
import pyarrow.parquet
import scipy.sparse

HERE = Path(__file__).parent
COUNTS = numpy.array([[1, 0, 2, 0], [0, 0, 3, 4], [5, 0, 0, 6]])


def write_parquet() -> None:
    flags = [True, False, True, True, False, False, False, False, False, False, True]
    booleans = pyarrow.table(
        {"id": [f"s{i}" for i in range(11)], "x": list(range(11)), "flag": flags, "gappy": [None, *flags[1:]], "all": [True] * 11}
    )
    pyarrow.parquet.write_table(booleans, HERE / "booleans-v2.parquet", data_page_version="2.0")

    frame = pandas.DataFrame({"sample": [1, 2, 3, 4], "a": [1.5, 2.5, 3.5, 4.5]})
    frame.iloc[[1, 3, 2]].to_parquet(HERE / "leftover-index.parquet")

    consecutive = pandas.DataFrame({"a": [1.5, 2.5]}, index=pandas.RangeIndex(101, 103, name="patient"))
    consecutive.to_parquet(HERE / "range-index.parquet")

    levels = pandas.MultiIndex.from_tuples([("p1", 1), ("p2", 2)], names=["patient", "visit"])
    pandas.DataFrame({"a": [1.5, 2.5]}, index=levels).to_parquet(HERE / "two-level-index.parquet")

    types = pyarrow.table(
        {
            "id": ["s1", "s2"],
            "single": pyarrow.array([-99.9, 0.25], pyarrow.float32()),
            "half": pyarrow.array(numpy.array([1.5, -2], numpy.float16)),
            "wide": pyarrow.array([Decimal("1.25"), Decimal("-123456789012345678901234567890.5")], pyarrow.decimal128(38, 6)),
            "code": pyarrow.array([b"ab", b"cd"], pyarrow.binary(2)),
        }
    )
    pyarrow.parquet.write_table(types, HERE / "types.parquet")


def write_h5ad() -> None:
    """Every file holds COUNTS, for the cells c1 to c3 and the genes A, B, C and é."""
    obs = pandas.DataFrame(
        {
            "type": pandas.Categorical(["T", None, "B"]),
            "depth": pandas.array([10, None, 30], dtype="Int64"),
            "kept": [True, False, True],
        },
        index=["c1", "c2", "c3"],
    )
    var = pandas.DataFrame({"id": ["E1", "E2", "E3", "E4"]}, index=["A", "B", "C", "é"])
    anndata.settings.allow_write_nullable_strings = True

    data = anndata.AnnData(scipy.sparse.csr_matrix(COUNTS.astype("float32")), obs, var)
    data.layers["by-gene"] = scipy.sparse.csc_matrix(COUNTS)
    data.layers["dense"] = COUNTS.astype("uint8")
    wide = scipy.sparse.csr_matrix(COUNTS.astype("float64"))
    wide.indices, wide.indptr = wide.indices.astype("int64"), wide.indptr.astype("int64")
    data.layers["wide-indices"] = wide
    data.write_h5ad(HERE / "layers.h5ad", compression="gzip")

    scaled = anndata.AnnData(COUNTS[:, :2] - 1.5, obs, var.iloc[:2])
    scaled.raw = anndata.AnnData(scipy.sparse.csr_matrix(COUNTS), obs, var)
    scaled.obs.index = pandas.Index(obs.index, dtype="string")
    scaled.write_h5ad(HERE / "scaled.h5ad", compression="lzf")


def write_odd_hdf5() -> None:
    def start(name: str) -> h5py.File:
        file = h5py.File(HERE / name, "w")
        for side, names in ("obs", [b"c1", b"c2", b"c3"]), ("var", [b"A", b"B", b"C", b"D"]):
            file[side] = numpy.array([(name,) for name in names], dtype=[("index", "S2")])
        return file

    with start("external-link.h5ad") as file:
        file["X"] = h5py.ExternalLink("layers.h5ad", "layers/dense")
    with start("soft-link.h5ad") as file:
        file["X"] = h5py.SoftLink("/obs")
    with start("external-storage.h5ad") as file:
        file.create_dataset("X", (3, 4), "uint8", external=[("write.py", 0, 12)])
    with start("virtual.h5ad") as file:
        layout = h5py.VirtualLayout((3, 4), "uint8")
        layout[:] = h5py.VirtualSource("layers.h5ad", "layers/dense", (3, 4))
        file.create_virtual_dataset("X", layout)
    with start("shuffled-lzf.h5ad") as file:
        file.create_dataset("X", data=COUNTS, compression="lzf", shuffle=True)
    with start("big-endian.h5ad") as file:
        file["X"] = COUNTS.astype(">i4")
    with start("huge.h5ad") as file:
        file.create_dataset("X", (10**9, 10**9), "float32", chunks=(1, 4))


def write_hdf5_counts() -> None:
    def write(group: h5py.Group, matrix: scipy.sparse.csr_matrix) -> None:
        group["data"], group["indices"], group["indptr"] = matrix.data, matrix.indices, matrix.indptr

    with h5py.File(HERE / "two-genomes.h5", "w") as file:
        write(file.create_group("matrix"), scipy.sparse.csr_matrix(COUNTS))
        file["matrix/shape"], file["matrix/barcodes"] = [4, 3], numpy.array([b"c1", b"c2", b"c3"])
        for name, cells in {"name": "A B C D", "id": "E1 E2 E3 E4", "genome": "hg hg mm mm", "feature_type": "g g g g"}.items():
            file[f"matrix/features/{name}"] = numpy.array(cells.encode().split())

    with h5py.File(HERE / "table.biom", "w") as file:
        write(file.create_group("observation/matrix"), scipy.sparse.csr_matrix(COUNTS.T.astype("float64")))
        file["observation/ids"], file["sample/ids"] = ["A", "B", "C", "D"], ["c1", "c2", "c3"]
        file["observation/metadata/taxonomy"] = [["k", "p1"], ["k", "p2"], ["k", ""], ["j", "p3"]]
        file["sample/metadata/ph"] = ["6.5", "7", "NA"]


def write_genotypes() -> None:
    """From calls.vcf, which is written by hand."""
    subprocess.run(["bcftools", "view", "-Oz", "--no-version", "-o", "calls.vcf.gz", "calls.vcf"], cwd=HERE, check=True)
    plink = "plink2 --vcf calls.vcf --vcf-half-call missing --max-alleles 2 --make-bed --out calls"
    subprocess.run(plink.split(), cwd=HERE, check=True, stdout=subprocess.DEVNULL)
    (HERE / "calls.log").unlink()


def write_valid_oddities() -> None:
    frame = {"group": pandas.Categorical(["a", "b", "nan", "b"]), "age": [30.5, -9, 41, 52], "ok": [True, False, True, True], "name": list("wxyz"), "weight": ["61", "NA", "70.5", "82"]}
    counts = scipy.sparse.csr_matrix(numpy.array([[1, 0, 2], [0, 3, 0], [4, 0, 5], [0, 6, 7]], dtype="float32"))
    cells = anndata.AnnData(counts, obs=pandas.DataFrame(frame, index=["c1", "c2", "c3", "c4"]), var=pandas.DataFrame({"symbol": ["A", "NA", "C"]}, index=["g1", "g2", "g3"]))
    anndata.settings.allow_write_nullable_strings = True
    for name, libver in (("codes-in-obs", "earliest"), ("libver-v112", "v112")):
        with h5py.File(HERE / f"{name}.h5ad", "w", libver=libver) as file:
            anndata.io.write_elem(file, "/", cells, dataset_kwargs={"compression": "gzip"})
    subprocess.run(["gzip", "-9nf", "codes-in-obs.h5ad"], cwd=HERE, check=True)

    pandas.DataFrame({"sample_id": list("abcde"), "y": [1, 2, 3, 4, 5.0], "g": [2, 4, 1, 3, 9.0]}).iloc[[0, 2, 3]].to_parquet(HERE / "pandas-filtered.parquet")
    duckdb.sql(f"""COPY (SELECT 's' || i id, timestamp '2020-01-01 10:00:00' + interval (i) day seen, date '2021-03-01' + i::int born,
        time '10:00:00' + interval (i) minute t, timestamptz '2020-01-01 10:00:00+00' + interval (i) day z, (i * 1.5)::decimal(9, 2) d,
        (i * 2.5)::decimal(15, 2) e, i::smallint sm, i::uinteger u, i::tinyint ti, i * 1.25::double a, (i * 3)::float f, i * 7 b
        FROM range(1, 5) t(i)) TO '{HERE / "duckdb-v2.parquet"}' (parquet_version v2)""")


if __name__ == "__main__":
    write_parquet()
    write_h5ad()
    write_odd_hdf5()
    write_hdf5_counts()
    write_genotypes()
    write_valid_oddities()
