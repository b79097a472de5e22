import json
import pickle

import anndata
import numpy
import pandas
import pytest
import scipy.sparse
from conftest import REFERENCE

import robustscreening as rs


@pytest.mark.parametrize("as_frame", [False, True])
def test_a_reference_case_gives_its_answer(as_frame):
    case = next(case for case in json.loads((REFERENCE / "small.json").read_text()) if case["name"] == "sets/moderated")
    path = REFERENCE / case["file"]
    results = rs.screen(pandas.read_csv(path, index_col=0) if as_frame else path, **case["request"])

    sets = rs.enrich(results.head(), REFERENCE / case["sets"]["file"]).set_index("set")

    for wanted in case["sets"]["fields"]:
        assert sets.pValue[wanted["set"]] == pytest.approx(wanted["pValue"], rel=1e-3)


def test_frames_go_to_results_plots_and_a_report(study, tmp_path):
    values, samples = study
    values = values.rename(index={"g0": "=1+1", "g1": "007"})
    results = rs.screen(values, samples, response="drug", case="none", where={"site": [1, 2]}, min_effect=1)

    kept = samples[samples.site != 3]
    means = values[kept.index].T.groupby(kept.drug).mean().T
    assert results.set_index("feature").effect.to_dict() == pytest.approx((means.none - means.treated).to_dict(), rel=1e-10)
    assert set(results.feature[results.selected]) == set(values.index[:15])
    assert "15 of 100" in results.attrs["summary"]
    assert "007" in rs.plot(results, "groups", feature="007")._repr_svg_()
    rs.plot(results).save(tmp_path / "volcano.png")
    rs.report(results, tmp_path / "report.html")
    assert (tmp_path / "volcano.png").read_bytes().startswith(b"\x89PNG")
    assert "15 of 100" in (tmp_path / "report.html").read_text()
    assert results.attrs["service"]._tool.key.encode() not in pickle.dumps(results)


def test_a_batch_is_combined_and_a_member_has_its_own_sets(study):
    cohorts = rs.batch(*study, within="site", response="drug")

    combined = rs.combine(cohorts)
    sets = rs.enrich(rs.member(cohorts, 2), {"risen": study[0].index[:15], "still": study[0].index[50:70]})

    assert cohorts.groupby("label").size().to_dict() == {"1": 100, "2": 100, "3": 100}
    assert set(combined.feature[:15]) == set(study[0].index[:15])
    assert list(sets.set[sets.selected & (sets.direction == "up")]) == ["risen"]


def test_numbered_categories_stay_labels(study):
    assert rs.screen(*study, response="drug", exposures="site").attrs["job"]["request"]["categorical"] == ["site"]


def test_sparse_cells_stay_sparse_and_their_markers_go_into_uns(monkeypatch):
    random = numpy.random.default_rng(1)
    counts = random.poisson(0.2, (300, 40)) + 0.0
    counts[:100, 7] += 1 + 1e-10
    cells = anndata.AnnData(
        obs=pandas.DataFrame({"cluster": pandas.Categorical([10] * 100 + [2] * 200)}, index=[f"c{i}" for i in range(300)]),
        var=pandas.DataFrame(index=[f"g{j}" for j in range(40)]),
    )
    cells.layers["counts"] = scipy.sparse.csr_matrix(counts)
    monkeypatch.setattr(scipy.sparse.csr_matrix, "toarray", None)

    with pytest.warns(rs.ScreeningWarning, match="counts|totals"):
        markers = rs.batch(cells, each_class_of="cluster", options={"layer": "counts"})
    rs.write_markers(cells, markers)

    found = cells.uns["rank_genes_groups"]
    assert found["names"].dtype.names == ("2", "10")
    assert (found["names"]["10"][0], found["names"]["2"][-1]) == ("g7", "g7")
    assert markers.set_index(["label", "feature"]).effect["10", "g7"] == pytest.approx(
        counts[:100, 7].mean() - counts[100:, 7].mean(), rel=1e-12
    )
    assert rs.upload(cells, layer="counts").version == 1


def test_a_warning_has_a_suggestion_that_can_be_passed_on(study):
    counts = (100 * 2 ** (study[0].iloc[:, :6] / 4)).round().mul(range(1, 101), axis=0)
    samples = study[1].loc[counts.columns, ["drug"]]
    with pytest.warns(rs.ScreeningWarning) as caught:
        rs.screen(counts, samples, response="drug")

    advice = next(found for found in caught if found.message.code == "not-on-logs")
    assert advice.filename == __file__
    assert rs.screen(counts, samples, response="drug", **advice.message.suggestion).attrs["job"]["request"]["log2"]


def test_a_refusal_has_its_code_and_remedies(study, tmp_path):
    with pytest.raises(rs.Refusal, match="minMean") as mistyped:
        rs.screen(*study, response="drug", min_meen=1)
    (tmp_path / "cut.csv").write_text("id,a,b\ns1,1,2\ncut,1\ns2,3,4\ns3,5,6\n")
    with pytest.raises(rs.Refusal) as cut:
        rs.upload(tmp_path / "cut.csv")

    assert mistyped.value.code == "unknown-field"
    assert list(rs.check_samples(rs.upload(tmp_path / "cut.csv", **cut.value.remedies[0].options)).id) == ["s1", "s2", "s3"]
