"""Writes simulated cells as h5ad: cells.py FILE CELLS GENES DENSITY CLUSTERS. With a last argument 'time', also times scanpy on them."""
import os
import sys
import time

import anndata
import numpy
import pandas
import scipy.sparse

CELLS_AT_ONCE = 20_000
DONORS = 12


def simulate(cells: int, genes: int, density: float, clusters: int) -> anndata.AnnData:
    random = numpy.random.default_rng(1)
    labels = random.integers(clusters, size=cells)
    chances = numpy.full((clusters, genes), density, dtype="float32")
    chances[numpy.arange(10 * clusters) % clusters, numpy.arange(10 * clusters)] *= 3
    parts = []
    for first in range(0, cells, CELLS_AT_ONCE):
        some = labels[first : first + CELLS_AT_ONCE]
        part = scipy.sparse.csr_matrix(random.random((len(some), genes), dtype="float32") < chances[some], dtype="float32")
        depth = numpy.repeat(random.lognormal(0, 0.4, len(some)), numpy.diff(part.indptr))
        part.data = numpy.log1p(random.geometric(0.5, part.nnz) / depth).astype("float32")
        parts.append(part)
    barcodes = [f"{code:016X}-1" for code in random.permutation(cells)]
    donors = random.integers(DONORS, size=cells)
    columns = {"cluster": [f"c{label}" for label in labels], "donor": [f"d{donor}" for donor in donors], "state": numpy.where(donors % 2, "ill", "well")}
    obs = pandas.DataFrame({name: pandas.Categorical(texts) for name, texts in columns.items()}, index=pandas.Index(barcodes, dtype=object))
    return anndata.AnnData(scipy.sparse.vstack(parts), obs, pandas.DataFrame(index=pandas.Index([f"g{j}" for j in range(genes)], dtype=object)))


def time_scanpy(data: anndata.AnnData) -> float:
    import scanpy

    scanpy.settings.n_jobs = os.cpu_count()
    times = []
    for _ in range(6):
        start = time.perf_counter()
        scanpy.tl.rank_genes_groups(data, "cluster", method="wilcoxon")
        times.append(time.perf_counter() - start)
    return float(numpy.median(times[1:]))


if __name__ == "__main__":
    simulated = simulate(int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4]), int(sys.argv[5]))
    anndata.settings.allow_write_nullable_strings = True
    simulated.write_h5ad(sys.argv[1])
    print("non-zeros", simulated.X.nnz)
    if sys.argv[-1] == "time":
        print("scanpy", time_scanpy(simulated))
