import os
import signal
import threading

import pytest
import requests

import robustscreening as rs


@pytest.fixture
def wire(service, monkeypatch):
    """Notes the requests that reach the service, and loses the first reply to each kind that `lose` lists."""

    class Wire:
        sent, lose = [], set()

    real = service._http.request

    def request(method, url, **options):
        reply = real(method, url, **options)
        kind = f"{method} {url.split('/')[4]}"
        Wire.sent.append(kind)
        if kind in Wire.lose:
            Wire.lose.remove(kind)
            raise requests.ConnectionError
        return reply

    monkeypatch.setattr(service._http, "request", request)
    return Wire


def test_stored_data_is_not_sent_again_and_other_data_is_a_version(study, wire):
    versions = [rs.upload(values, study[1], name="twice").version for values in (study[0], study[0], study[0] + 1)]

    assert versions == [1, 1, 2]
    assert wire.sent.count("POST datasets") == 2


def test_large_data_goes_by_tus_and_lost_replies_make_nothing_twice(study, service, wire, monkeypatch):
    monkeypatch.setattr(rs._transfer, "LEAST_RESUMABLE", 1)
    monkeypatch.setattr(rs._files, "PIECE", 50_000)
    service.get("/methods")
    wire.lose |= {"POST uploads", "PATCH uploads", "POST datasets", "POST screenings"}

    results = rs.screen(*study, response="drug", options={"name": "lossy"})

    (dataset,) = service.items("/datasets", name="lossy")
    assert len(list(service.items("/screenings", datasetId=dataset["id"]))) == 1
    assert set(results.feature[:15]) == set(study[0].index[:15])
    assert (wire.lose, wire.sent.count("DELETE uploads")) == (set(), 2)


def test_a_folder_of_files_is_one_dataset(tmp_path):
    for sample in "abc":
        (tmp_path / sample).mkdir()
        (tmp_path / sample / "quant.sf").write_text(
            f"Name\tLength\tEffectiveLength\tTPM\tNumReads\ng1\t9\t7\t1\t{ord(sample)}\ng2\t9\t7\t1\t0\n"
        )

    for data in (tmp_path, sorted(tmp_path.glob("*/quant.sf"))):
        assert rs.check_samples(rs.upload(data)).set_index("id").total.to_dict() == {"a": 97, "b": 98, "c": 99}


def test_an_interrupt_cancels_the_job(study, service):
    # A shell's background job starts with interrupts ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    dataset = rs.upload(*study)

    def interrupt_once_running():
        while not service.get("/screenings", status="running")["items"]:
            pass
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()

    threading.Thread(target=interrupt_once_running, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        rs.screen(dataset, response="drug", method="rc", exposures=[], inference="wild-bootstrap", replicates=999_999)

    assert service.get("/screenings", limit=1)["items"][0]["status"] == "canceled"


def test_the_tool_ends_with_its_service_and_its_absence_is_explained(monkeypatch):
    with rs.Service() as own, pytest.raises(rs.Refusal, match="key"):
        rs.Service(own.url, key="wrong").get("/methods")
    with pytest.raises(rs.Unavailable, match="Nothing answers"):
        rs.Service(own.url).get("/methods")

    monkeypatch.setenv("ROBUST_SCREENING_TOOL", "no-such-program")
    with pytest.raises(rs.Unavailable, match="dotnet tool install"):
        rs.Service()
