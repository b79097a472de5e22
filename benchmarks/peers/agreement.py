"""Our hits beside those of limma, coxph, scanpy and plink2, on real studies: agreement.py URL REAL_DATA."""
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy
import pandas
import scanpy
import scipy.stats

from service import screen, upload, upload_frames

DATA = Path(sys.argv[2])
FDR = 0.05
WILD_SHARE = 0.02
WILD_RUNS = 5
SHUFFLES = 20


@dataclass
class Study:
    name: str
    values: Any
    sheet: Any
    exposures: list[str]


def our_hits(study: Study) -> set[str]:
    request = {"response": "y", "exposures": study.exposures, "event": "event" if "event" in study.sheet else None}
    results = screen(upload_frames(study.values, study.sheet), request)
    return set(results.feature[results.selected])


def their_hits(study: Study) -> set[str]:
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{folder}/{name}.csv" for name in ("values", "sheet", "q")]
        study.values.to_csv(files[0])
        study.sheet.to_csv(files[1])
        subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), *files, *study.exposures], check=True, capture_output=True)
        results = pandas.read_csv(files[2])
    return set(results.feature[results.q <= FDR])


def studies() -> Iterator[Study]:
    def read(name: str) -> Any:
        return pandas.read_csv(DATA / name, index_col=0)

    names = {"_primary biochemical AD classification": "y", "_age at CSF collection": "age", "_gender": "sex", "_collection site": "site"}
    people = read("csf_meta.csv").rename(columns=names)[list(names.values())].dropna()
    proteins = numpy.log2(1 + read("csf_proteome.csv").loc[people.index])
    people["y"] = (people.y == "biochemical AD").astype(int)
    yield Study("Alzheimer's CSF, by age, sex and site; limma", proteins.loc[:, proteins.notna().mean() >= 0.5], people, ["age", "sex", "site"])

    leukaemia = read("golub_leukemia.csv.gz").rename(index=lambda number: f"p{number}")
    classes = (leukaemia.pop("class") == "AML").astype(int).to_frame("y")
    genes = numpy.log2(leukaemia.clip(100, 16_000))
    yield Study("Leukaemia, AML against ALL; limma", genes.loc[:, genes.std() > 0.25], classes, [])

    rats = read("rat_eye_18975.csv.gz")
    trim32 = rats.pop("TRIM32").to_frame("y")
    yield Study("Rat eye, against TRIM32; limma", rats, trim32, [])

    tumours = read("nki70.csv.gz").rename(columns={"time": "y"}, index=lambda number: f"p{number}")
    adjustments: list[list[str]] = [[], ["Age", "ER", "N"]]
    for exposures in adjustments:
        yield Study(f"Breast cancer survival{', by age, ER and nodes' if exposures else ''}; coxph", tumours.iloc[:, 7:], tumours.iloc[:, :7], exposures)


def with_wild_cells(study: Study, seed: int) -> Study:
    """Some cells move up or down by 5 to 15 standard deviations of their feature."""
    random = numpy.random.default_rng(seed)
    shape = study.values.shape
    moves = random.uniform(5, 15, shape) * random.choice([-1, 1], shape) * (random.random(shape) < WILD_SHARE)
    return replace(study, values=study.values + moves * study.values.std().to_numpy())


def share_kept(study: Study, hits: set[str], find: Callable[[Study], set[str]]) -> str:
    kept = sum(len(hits & find(with_wild_cells(study, seed))) for seed in range(WILD_RUNS))
    return f"{kept / WILD_RUNS / len(hits):.0%}" if hits else "none to keep"


def compare_hits() -> None:
    print("| Study and peer | Samples × features | Ours | Theirs | Both | We keep | They keep |")
    for study in studies():
        ours, theirs = our_hits(study), their_hits(study)
        size = " × ".join(f"{count:,}" for count in study.values.shape)
        kept = f"{share_kept(study, ours, our_hits)} | {share_kept(study, theirs, their_hits)}"
        print(f"| {study.name} | {size} | {len(ours):,} | {len(theirs):,} | {len(ours & theirs):,} | {kept} |")


def shuffle_diagnoses() -> None:
    species = pandas.read_csv(DATA / "HMP2_taxonomy.tsv", sep="\t", index_col=0)
    sheet = pandas.read_csv(DATA / "HMP2_metadata.tsv", sep="\t", index_col=0).query("diagnosis != 'UC'")[["subject", "diagnosis"]]
    people = sheet.groupby("subject").diagnosis.first()
    random = numpy.random.default_rng(1)
    for k in range(SHUFFLES):
        sheet[f"shuffle{k}"] = sheet.subject.map(dict(zip(people.index, random.permutation(people.to_numpy()))))
    dataset = upload_frames(species.loc[sheet.index], sheet)
    for method in ("rank-trend", "rank-shape"):
        for subject in (None, "subject"):
            found = [screen(dataset, {"response": f"shuffle{k}", "method": method, "subject": subject}).selected.sum() for k in range(SHUFFLES)]
            print(f"HMP2, {method}, subject {subject}: {sum(count > 0 for count in found)} of {SHUFFLES} shuffles find anything, {min(found)} to {max(found)} species")


def compare_markers() -> None:
    path = DATA / "pbmc68k_reduced.h5ad"
    dataset = upload([("file", path.read_bytes())], "layer=raw")
    cells = scanpy.read_h5ad(path)
    print("| Cell type | Cells | Ours | scanpy's | Both | Of the top 20 that are higher | The same, with tie_correct |")
    scanpy.tl.rank_genes_groups(cells, "bulk_labels", method="wilcoxon", key_added="plain")
    scanpy.tl.rank_genes_groups(cells, "bulk_labels", method="wilcoxon", key_added="ties", tie_correct=True)
    for label, count in cells.obs.bulk_labels.value_counts().items():
        results = screen(dataset, {"response": "bulk_labels", "compare": {"case": [label]}})
        plain, ties = (scanpy.get.rank_genes_groups_df(cells, label, key=key) for key in ("plain", "ties"))
        ours, theirs = set(results.feature[results.selected]), set(ties.names[ties.pvals_adj <= FDR])
        top = set(results.feature[results.spearman > 0][:20])
        print(f"| {label} | {count} | {len(ours)} | {len(theirs)} | {len(ours & theirs)} | {len(top & set(plain.names[:20]))} | {len(top & set(ties.names[:20]))} |")


def compare_variants() -> None:
    parts = [("file", (DATA / f"LCT.{extension}").read_bytes()) for extension in ("bed", "bim", "fam")]
    ours = screen(upload([*parts, ("samples", (DATA / "LCT_pheno.csv").read_bytes())]), {"response": "north"}).set_index("feature")
    with tempfile.TemporaryDirectory() as folder:
        people = pandas.read_csv(DATA / "LCT.fam", sep=r"\s+", usecols=[0, 1], names=["#FID", "IID"])
        people.merge(pandas.read_csv(DATA / "LCT_pheno.csv")[["IID", "north"]]).to_csv(f"{folder}/sheet", sep="\t", index=False)
        options = ["--pheno", f"{folder}/sheet", "--1", "--glm", "allow-no-covars", "--out", f"{folder}/out"]
        subprocess.run(["plink2", "--bfile", str(DATA / "LCT"), *options], check=True, capture_output=True)
        theirs = pandas.read_csv(next(Path(folder).glob("out.north.glm.*")), sep="\t", index_col="ID").P
    hits = [set(p.index[p < 5e-8]) for p in (ours.pValue, theirs)]
    agreement = scipy.stats.spearmanr(ours.pValue, theirs[ours.index], nan_policy="omit").statistic
    print(f"LCT, p < 5e-8: ours {len(hits[0])}, plink2's {len(hits[1])}, both {len(hits[0] & hits[1])}; Spearman's of the p-values {agreement:.3f}")
    print(f"The best: ours {ours.pValue.idxmin()}, plink2's {theirs.idxmin()}")


if __name__ == "__main__":
    compare_hits()
    shuffle_diagnoses()
    compare_markers()
    compare_variants()
