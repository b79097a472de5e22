from typing import Any

import numpy
import pandas


def write_markers(adata: Any, results: pandas.DataFrame, key: str = "rank_genes_groups") -> None:
    """Writes the results of `batch(each_class_of=...)` into `adata.uns`, as scanpy's plots and tables read them.

    A score is the signed root of the utility. `logfoldchanges` is the effect, so it is on the scale that was screened.
    """
    request = results.attrs.get("job", {}).get("request", {})
    if not request.get("eachClassOf") or results.groupby("label").size().nunique() != 1:
        raise ValueError("Give all the results of batch(each_class_of=...), selected or not.")

    direction = numpy.sign(results["spearman"].fillna(results["effect"]))
    scored = results.assign(score=(direction * numpy.sqrt(results["utility"])).fillna(0)).fillna({"pValue": 1, "qValue": 1})
    groups = {label: rows.sort_values("score", ascending=False, kind="stable") for label, rows in scored.groupby("label", sort=False)}
    order = [str(label) for label in pandas.Categorical(adata.obs[request["eachClassOf"]]).categories]
    labels = sorted(groups, key=lambda label: order.index(label) if label in order else len(order))

    def table(column: str, kind: str) -> Any:
        return numpy.rec.fromarrays([groups[label][column].to_numpy() for label in labels], dtype=[(label, kind) for label in labels])

    layer = results.attrs["layer"]
    adata.uns[key] = {
        "params": {
            "groupby": request["eachClassOf"],
            "reference": " + ".join(map(str, request["reference"] or ["rest"])),
            "method": "robustscreening",
            "use_raw": layer == "raw",
            "layer": None if layer in ("raw", "X") else layer,
            "corr_method": "benjamini-hochberg",
        },
        "names": table("feature", "O"),
        "scores": table("score", "float32"),
        "logfoldchanges": table("effect", "float32"),
        "pvals": table("pValue", "float64"),
        "pvals_adj": table("qValue", "float64"),
    }
