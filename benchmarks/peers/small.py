"""Small studies beside voom, edgeR and camera, and components beside plink2: small.py URL REAL_DATA."""
import gzip
import json
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy
import pandas
import scipy.stats

from service import call, run, screen, upload_frames

DATA = Path(sys.argv[2])
FOLDER = tempfile.TemporaryDirectory()
COUNTS = {"response": "y", "method": "moderated", "normalize": "median-ratio", "log2": True, "minMean": 10}
REJECTED = {"WT": [21, 22, 25, 28, 34, 36], "Snf2": [6, 13, 25, 35]}
TOOLS = ["ours", "voom", "edger"]
RANDOM = numpy.random.default_rng(1)


def run_r(task: str, values: Any, sheet: Any, last: Path) -> str:
    files = [Path(FOLDER.name, name) for name in ("values.csv", "sheet.csv")]
    values.to_csv(files[0])
    sheet.to_csv(files[1])
    return subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), task, *files, last], check=True, capture_output=True, text=True).stdout


def p_values(counts: Any, sheet: Any) -> Any:
    """A column for each tool, of a table with samples in columns."""
    output = Path(FOLDER.name, "p.csv")
    run_r("hits", counts[sheet.index], sheet, output)
    ours = screen(upload_frames(counts[sheet.index], sheet), {**COUNTS, "subject": "pair" if "pair" in sheet else None})
    return pandas.read_csv(output, index_col=0).assign(ours=ours.set_index("feature").pValue).fillna(1)


def hits(p: Any) -> dict[str, set[str]]:
    return {tool: set(p.index[scipy.stats.false_discovery_control(p[tool]) <= 0.05]) for tool in TOOLS}


def with_wild_cells(counts: Any) -> Any:
    """2% of the cells are 8 to 64 times too high or too low."""
    doublings = RANDOM.uniform(3, 6, counts.shape) * RANDOM.choice([-1, 1], counts.shape) * (RANDOM.random(counts.shape) < 0.02)
    return (counts * 2**doublings).round()


def read_yeast() -> Any:
    columns = {}
    for strain in REJECTED:
        with tarfile.open(DATA / f"yeast_{strain}.tar.gz") as archive:
            for member in (member for member in archive if member.isfile()):
                name = "_".join(Path(member.name).name.split("_")[:2])
                columns[name] = pandas.read_csv(archive.extractfile(member), sep="\t", header=None, index_col=0)[1].iloc[:-5]
    return pandas.DataFrame(columns)


def good_libraries(strain: str, count: int) -> list[str]:
    good = [number for number in range(1, 49) if number not in REJECTED[strain]]
    return [f"{strain}_rep{number:02}" for number in RANDOM.choice(good, count, replace=False)]


def three_against_three(names: list[str]) -> Any:
    return pandas.DataFrame({"y": [0, 0, 0, 1, 1, 1]}, index=names)


def studies(yeast: Any) -> Iterator[tuple[str, Any, Any]]:
    sheet = pandas.read_csv(DATA / "airway_metadata.csv", index_col=0).rename(columns={"dex": "y", "celltype": "pair"})
    yield "Airway, 4 pairs", pandas.read_csv(DATA / "airway_rawcounts.csv.gz", index_col=0), sheet[["y", "pair"]]
    yield "Yeast, 3 against 3", yeast, three_against_three(good_libraries("WT", 3) + good_libraries("Snf2", 3))
    cells = pandas.read_csv(DATA / "glioblastoma_cells.csv.gz", index_col=0)
    sums = cells.groupby(["patient", "condition"]).sum(numeric_only=True)
    sheet = sums.index.to_frame(name=["pair", "y"]).set_axis([" ".join(pool) for pool in sums.index])
    yield "Glioblastoma, 5 patients' sums", sums.set_axis(sheet.index).T, sheet


def kept(clean: dict[str, set[str]], spoiled: list[dict[str, set[str]]]) -> str:
    return " | ".join(f"{numpy.mean([len(clean[tool] & found[tool]) for found in spoiled]) / len(clean[tool]):.0%}" for tool in TOOLS)


def compare_hits(yeast: Any) -> None:
    print("| Study | Ours | voom | edgeR | Ours and voom's | With wild cells we keep | voom | edgeR |")
    for name, counts, sheet in studies(yeast):
        clean = hits(p_values(counts, sheet))
        wild = [hits(p_values(with_wild_cells(counts), sheet)) for _ in range(3)]
        print(f"| {name} | {' | '.join(f'{len(clean[tool]):,}' for tool in TOOLS)} | {len(clean['ours'] & clean['voom']):,} | {kept(clean, wild)} |")


def swap_in_rejected_libraries(yeast: Any) -> None:
    print("| In place of a good library | We keep | voom | edgeR |")
    names = good_libraries("WT", 3) + good_libraries("Snf2", 3)
    clean = hits(p_values(yeast, three_against_three(names)))
    for strain, numbers in REJECTED.items():
        for bad in (f"{strain}_rep{number:02}" for number in numbers):
            swapped = [bad, *names[1:]] if strain == "WT" else [*names[:-1], bad]
            print(f"| {bad} | {kept(clean, [hits(p_values(yeast, three_against_three(swapped)))])} |")


def compare_levels(yeast: Any) -> None:
    draws = [p_values(yeast, three_against_three(good_libraries(strain, 6))) for strain in 6 * list(REJECTED)]
    for tool in TOOLS:
        level = numpy.mean([(p[tool] <= 0.05).mean() for p in draws])
        print(f"One strain, {tool}: p <= 0.05 in {level:.3f}; any hit in {sum(bool(hits(p)[tool]) for p in draws)} of {len(draws)} draws")


def shuffle_leukaemia() -> None:
    values = pandas.read_csv(DATA / "Leukemia_hgu95av2.trim.gct", sep="\t", skiprows=2, index_col=0).iloc[:, 1:]
    values = numpy.log2(values[~values.index.duplicated()].clip(lower=10))
    labels = (DATA / "Leukemia.cls").read_text().splitlines()[2].split()
    sheet = pandas.DataFrame({"true": labels, **{f"shuffle{k}": list(RANDOM.permutation(labels)) for k in range(20)}}, index=values.columns)
    gmt = DATA / "GO_Biological_Process_2021.gmt.gz"
    sets = json.loads(call("sets", gzip.decompress(gmt.read_bytes()), "text/plain"))
    dataset = upload_frames(values, sheet)
    found = pandas.DataFrame([line.split() for line in run_r("sets", values, sheet, gmt).splitlines()], columns=["cameraPR, independent", "camera", "camera, estimated"]).astype(int)
    for method in ("rank-trend", "moderated"):
        screenings = [run("screenings", {"datasetId": dataset, "response": column, "method": method}) for column in sheet]
        found[method] = [run(f"screenings/{job['id']}/enrichments", {"setsId": sets["id"]})["selected"] for job in screenings]
    for tool, counts in found.items():
        print(f"Leukaemia, {tool}: {counts[0]} sets; {(counts[1:] > 0).sum()} of 20 shuffles find any, {counts[1:].mean():.1f} on average")


def compare_components() -> None:
    mice = pandas.read_csv(DATA / "mice_snp.csv.gz", index_col=0).dropna(subset="Biochem.HDL").rename(index=lambda name: f"m{name}")
    variants = mice.loc[:, mice.isin([0, 1, 2]).all()]
    sheet = pandas.DataFrame({"y": mice["Biochem.HDL"], "sex": (mice.GENDER == "M").astype(int)})
    dataset = upload_frames(variants, sheet)
    for components in (None, 10):
        job = run("screenings", {"datasetId": dataset, "response": "y", "exposures": ["sex"], "method": "rank-trend", "components": components})
        print(f"Mice, components {components}: {job['selected']} hits, inflation {job['inflation']:.2f}")
    calls = variants.T.replace({0: "0/0", 1: "0/1", 2: "1/1"})
    places = pandas.DataFrame({"#CHROM": 1, "POS": range(1, len(calls) + 1), "ID": calls.index, "REF": "A", "ALT": "G", "QUAL": ".", "FILTER": ".", "INFO": ".", "FORMAT": "GT"}, index=calls.index)
    Path(FOLDER.name, "mice.vcf").write_text("##fileformat=VCFv4.2\n" + places.join(calls).to_csv(sep="\t", index=False))

    def plink(*options: str) -> None:
        subprocess.run(["plink2", "--vcf", "mice.vcf", "--threads", "1", *options], cwd=FOLDER.name, check=True, capture_output=True)

    plink("--pca", "10")
    sheet.join(pandas.read_csv(Path(FOLDER.name, "plink2.eigenvec"), sep="\t", index_col=0)).to_csv(Path(FOLDER.name, "sheet"), sep="\t", index_label="#IID")
    plink("--pheno", "sheet", "--pheno-name", "y", "--covar", "sheet", "--covar-name", "sex-PC10", "--glm", "hide-covar")
    p = pandas.read_csv(Path(FOLDER.name, "plink2.y.glm.linear"), sep="\t").P.dropna()
    print(f"Mice, plink2 with 10 components: {(scipy.stats.false_discovery_control(p) <= 0.05).sum()} hits")


if __name__ == "__main__":
    libraries = read_yeast()
    compare_hits(libraries)
    swap_in_rejected_libraries(libraries)
    compare_levels(libraries)
    shuffle_leukaemia()
    compare_components()
