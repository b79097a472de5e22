"""The tests start the installed program, on a database of their own."""

from pathlib import Path

import numpy
import pandas
import pytest

import robustscreening as rs

REFERENCE = Path(__file__).parents[3] / "tests" / "Service.Tests" / "Fixtures" / "reference"


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("ROBUST_SCREENING_URL", raising=False)
        patch.delenv("ConnectionStrings__Postgres", raising=False)
        patch.setenv("ROBUST_SCREENING_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture
def service():
    return rs._service.usual_service()


@pytest.fixture
def study():
    """Genes in rows, and a sheet in another order. The first 15 genes rise in the treated."""
    random = numpy.random.default_rng(1)
    samples = pandas.DataFrame(
        {"drug": ["none", "treated"] * 30, "site": pandas.Categorical([1, 2, 3] * 20)}, index=[f"s{i}" for i in range(60)]
    )
    values = pandas.DataFrame(random.normal(size=(100, 60)), index=[f"g{j}" for j in range(100)], columns=samples.index)
    values.iloc[:15, 1::2] += 2
    return values, samples.iloc[::-1]
