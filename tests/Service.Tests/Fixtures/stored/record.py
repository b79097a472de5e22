#!/usr/bin/env python3
"""Records a fixture of the stored format: a dump, and the replies that this build gives from it.

    record.py PROGRAM FOLDER

The folder's name starts with the number of the format that PROGRAM writes.

ConnectionStrings__Postgres and the PG* variables of pg_dump must name the same empty database.
Record a new folder whenever the stored format changes, and never alter an old one.
"""
import json
import os
import re
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

URL = "http://127.0.0.1:5089"
RECEIVER = "http://127.0.0.1:5088"
TABLES = Path(__file__).parent.parent / "reference" / "tables"


class Service:
    def __init__(self, program: str) -> None:
        self.program = program
        self.key = subprocess.check_output([program, "keys", "create", "--workspace", "lab"], text=True).strip()

    def call(self, path: str, body: bytes | dict[str, Any] | None = None, key: str | None = None) -> Any:
        data = json.dumps(body).encode() if isinstance(body, dict) else body
        headers = {"Authorization": f"Bearer {self.key}"} | ({"Idempotency-Key": key} if key else {})
        with urllib.request.urlopen(urllib.request.Request(URL + path, data, headers)) as reply:
            return reply.read().decode() if path.endswith(".csv") else json.load(reply)

    def submit_once(self, path: str, request: dict[str, Any]) -> dict[str, Any]:
        job = self.call(f"{path}/{self.call(path, request, key=path)['id']}?wait=60")
        return {"path": path, "request": request, "key": path, "id": job["id"]}

    def finish(self, path: str, body: dict[str, Any], resource: str = "screenings") -> str:
        job = self.call(f"/v1/{resource}/{self.call(path, body)['id']}?wait=60")
        assert job["status"] == "succeeded", job
        return f"/v1/{resource}/{job['id']}"

    @contextmanager
    def running(self, workers: int) -> Iterator[None]:
        with subprocess.Popen([self.program, "serve", "--urls", URL, "--workers", str(workers)], stdout=subprocess.PIPE, text=True) as process:
            assert process.stdout and any("Application started" in line for line in process.stdout)
            try:
                yield
            finally:
                time.sleep(1)
                process.terminate()
                process.communicate()


def sql(statement: str) -> str:
    return subprocess.check_output(["psql", "-Atc", statement], text=True).strip()


def leave_half_done(service: Service, dataset: str) -> dict[str, Any]:
    """A screening of which one shard is stored and the others are not, with what an undisturbed twin gave."""
    request = {"datasetId": dataset, "response": "y", "inference": {"method": "wild-bootstrap", "replicates": 9999}}
    # A lone worker never works a job whole.
    with service.running(workers=1):
        csv = service.call(f"{service.finish('/v1/screenings', request)}/results.csv")
        sql("""CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                   IF EXISTS (SELECT FROM shards WHERE output IS NOT NULL) THEN RAISE 'paused' USING ERRCODE = 'cannot_connect_now'; END IF;
                   RETURN NEW;
               END $$;
               CREATE TRIGGER pause BEFORE UPDATE OF output ON shards FOR EACH ROW EXECUTE FUNCTION pause()""")
        job = service.call("/v1/screenings", request)["id"]
        while sql("SELECT count(output) FROM shards") == "0":
            time.sleep(0.1)
    sql("DROP FUNCTION pause CASCADE")
    assert sql("SELECT count(output) < count(*) FROM shards") == "t"
    return {"id": job, "csv": csv}


def add_format_two(service: Service, paths: list[str]) -> dict[str, Any]:
    """Sparse data with annotations, and a batch that scales it."""
    counts = "gene,symbol," + ",".join(f"c{i}" for i in range(90)) + "\ncluster,," + ",".join("abc"[i % 3] for i in range(90)) + "\n"
    counts += "".join(f"g{j},G{j}," + ",".join(str(1 + i % 5 if (i + j) % 6 == 0 else 0) for i in range(90)) + "\n" for j in range(12))
    dataset = service.call("/v1/datasets?name=sparse&layout=samples-in-columns", counts.encode(), key="once")["id"]
    retry = service.submit_once("/v1/batches", {"datasetId": dataset, "eachClassOf": "cluster", "request": {"normalize": "total"}})
    batch = f"/v1/batches/{retry['id']}"
    member = f"/v1/screenings/{service.call(batch)['screenings'][0]['id']}"
    paths += [batch, f"{batch}/results", member, f"{member}/results?sort=-effect", f"{member}/features/0", f"/v1/datasets/{dataset}/samples"]
    return retry


def add_format_three(service: Service, paths: list[str]) -> dict[str, Any]:
    """A small study with its samples checked and its sets tested, and a batch within cohorts that is combined."""
    counts = "id,drug,cohort," + ",".join(f"g{j}" for j in range(40)) + "\n"
    for i in range(12):
        cells = (50 + (i * 37 + j * j * 11 + i * j * 5) % 23 + (60 if j < 10 and i % 2 else 0) for j in range(40))
        counts += f"s{i},{'yes' if i % 2 else 'no'},{'ab'[i // 6]}," + ",".join(map(str, cells)) + "\n"
    dataset = service.call("/v1/datasets?name=replicates", counts.encode())["id"]
    request = {"response": "drug", "method": "auto", "log2": True}
    screening = service.finish("/v1/screenings", {"datasetId": dataset, **request})
    gmt = "".join(f"set{k}\tna\t" + "\t".join(f"g{j}" for j in range(5 * k, 5 * k + 10)) + "\n" for k in range(6))
    sets = service.call("/v1/sets?name=simulated", gmt.encode())["id"]
    enrichment = service.finish(f"{screening}/enrichments", {"setsId": sets}, "enrichments")
    batch = service.finish("/v1/batches", {"datasetId": dataset, "within": "cohort", "request": request}, "batches")
    retry = service.submit_once("/v1/combinations", {"batchId": batch.split("/")[-1]})
    for job in (screening, enrichment, f"/v1/combinations/{retry['id']}"):
        paths += [job, f"{job}/results"]
    paths += [f"{screening}/samples", f"/v1/datasets/{dataset}/samples", f"/v1/sets/{sets}", f"/v1/sets/{sets}/sets"]
    return retry


def add_packed_forms(service: Service, paths: list[str]) -> None:
    """Cells of three bytes, and a page whose columns take each of the short forms."""
    table = "id,y," + ",".join(f"g{j}" for j in range(20)) + "\n"
    for i in range(15):
        table += f"s{i},{i}," + ",".join(f"{(i * i * 7919 + j * i * 104729 + j * j) % 99991 / 1000:.3f}" for j in range(20)) + "\n"
    dataset = service.call("/v1/datasets?name=decimals", table.encode())["id"]
    screening = service.finish("/v1/screenings", {"datasetId": dataset, "response": "y", "method": "rank-trend"})
    paths += [f"{screening}/results", f"{screening}/features/3"]


def leave_under_way(service: Service, dataset: str) -> dict[str, Any]:
    """A batch that has measured its samples and not scored them, half an upload, and a callback that has failed once."""
    # Draws keep its rounds apart in the queue, however small it is.
    request = {"datasetId": dataset, "eachClassOf": "cluster", "request": {"normalize": "total", "method": "rc"}}
    table = (TABLES / "cohort.csv").read_bytes()
    tus = {"Authorization": f"Bearer {service.key}", "Tus-Resumable": "1.0.0"}
    sql("UPDATE shards SET due_at = due_at + interval '1 hour'")  # The half-done screening stays so.
    sql("DELETE FROM hangfire.jobqueue")
    with service.running(workers=1):
        csv = service.call(f"{service.finish('/v1/batches', request, 'batches')}/results.csv")
        called = service.finish("/v1/screenings", {"datasetId": dataset, "response": "g0", "callbackUrl": f"{RECEIVER}/ended"})
        while service.call(called)["callback"]["attempts"] == 0:
            time.sleep(0.1)
        with urllib.request.urlopen(urllib.request.Request(f"{URL}/v1/uploads", b"", tus | {"Upload-Length": str(len(table))})) as reply:
            upload = reply.headers["Location"]
        piece = tus | {"Upload-Offset": "0", "Content-Type": "application/offset+octet-stream"}
        urllib.request.urlopen(urllib.request.Request(URL + upload, table[:1000], piece, method="PATCH")).close()
        sql("""CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'paused' USING ERRCODE = 'cannot_connect_now'; END $$;
               CREATE TRIGGER pause BEFORE UPDATE OF output ON shards FOR EACH ROW WHEN (NEW.round > 1) EXECUTE FUNCTION pause()""")
        batch = service.call("/v1/batches", request)["id"]
        while sql(f"SELECT round FROM jobs WHERE id = '{batch}'") == "1":
            time.sleep(0.1)
    sql("DROP FUNCTION pause CASCADE; UPDATE shards SET due_at = least(due_at, now()) WHERE due_at IS NOT NULL")
    return {"batch": batch, "csv": csv, "upload": upload, "called": called, "receiver": RECEIVER}


def record(service: Service, stored_format: int) -> dict[str, Any]:
    genotypes = "id,y,a,b\n" + "".join(f"s{i},{i},{i // 4},{'NA' if i == 3 else i % 3}\n" for i in range(12))
    files = {"cohort": (TABLES / "cohort.csv").read_bytes(), "extreme": (TABLES / "extreme.csv").read_bytes(), "genotypes": genotypes.encode()}
    with service.running(workers=1):
        datasets = {name: service.call(f"/v1/datasets?name={name}", file)["id"] for name, file in files.items()}
        request = {"response": "y", "exposures": ["age"], "inference": {"method": "wild-bootstrap", "replicates": 99}}
        schedule = service.call("/v1/schedules", {"cron": "0 3 29 2 *", "timeZone": "Europe/Berlin", "datasetName": "cohort", "request": request, "paused": True})["id"]
        scheduled = service.finish(f"/v1/schedules/{schedule}/run", {})
        screenings = [scheduled, *(service.finish("/v1/screenings", {"datasetId": datasets[name], "response": "y"}) for name in ("extreme", "genotypes"))]
        paths = ["/v1/datasets", f"/v1/schedules/{schedule}", *screenings, *(f"{path}/results" for path in screenings)]
        paths += [f"/v1/datasets/{dataset}/columns" for dataset in datasets.values()]
        paths.append(service.finish(f"{scheduled}/refinements", {"model": "varying-coefficient", "evaluate": {"splits": 2}}, "refinements"))
        retries = [service.submit_once("/v1/screenings", {"datasetId": datasets["genotypes"], "response": "y", "select": {"top": 1}})]
        retries += [add_format_three(service, paths)] if stored_format >= 3 else []
        retries += [add_format_two(service, paths)] if stored_format >= 2 else []
        if stored_format >= 3:
            add_packed_forms(service, paths)
        replies = {path: service.call(path) for path in paths}

    half_done = leave_half_done(service, datasets["cohort"])
    sparse = retries[-1]["request"]["datasetId"]
    under_way = leave_under_way(service, sparse) if stored_format >= 2 else None
    with service.running(workers=0):
        unfinished = {
            "core/rc": service.call("/v1/screenings", {"datasetId": datasets["cohort"], "response": "y", "exclude": ["age", "dose", "batch", "count"]})["id"],
            "core/extreme-values": service.call("/v1/screenings", {"datasetId": datasets["extreme"], "response": "y", "exclude": ["age"]})["id"],
        }
    return {"key": service.key, "schedule": schedule, "scheduled": scheduled.split("/")[-1], "unfinished": unfinished, "halfDone": half_done, "underWay": under_way, "retries": retries, "replies": replies}


def main(program: str, folder: Path) -> None:
    folder.mkdir()
    os.environ["Callbacks__Origins"] = RECEIVER
    (folder / "replies.json").write_text(json.dumps(record(Service(program), int(folder.name.split("-")[0]))) + "\n")
    dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges"], text=True)
    # Comments and psql's own commands go, so that any client can run it.
    (folder / "dump.sql").write_text(re.sub(r"^(--.*|\\.*|)\n", "", dump, flags=re.MULTILINE))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
