"""Trains here, exports the PySpark job, runs it on real Spark, imports its model, and compares the predictions.

python parity/round_trip.py            every case, a cluster of two executors among them
python parity/round_trip.py --quick    two cases on local[1]
python parity/round_trip.py NAME ...

It uses the PySpark of the Python that runs it: requirements.txt has Spark 4, and requirements-spark35.txt has 3.5.
"""

import contextlib
import io
import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyspark
from command import Mismatch, Rows, answer_columns, boostlab, parse_csv, read_csv, require
from job_cases import CASES, QUICK, Case, File
from pyspark.sql import SparkSession

TOLERANCE = 1e-9
SPARK_HOME = Path(pyspark.__file__).parent


def submit_options(settings: dict[str, str]) -> list[str]:
    """Short runs end before the optimising compiler pays for itself."""
    java = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings = settings | {"spark.ui.enabled": "false", "spark.executor.extraJavaOptions": java}
    pairs = [word for name, value in settings.items() for word in ("--conf", f"{name}={value}")]
    return [*pairs, "--driver-java-options", java]


def prepare_environment() -> None:
    """Everything stays on the loopback address. The shared JVM does without the planning that large tables need."""
    small = {
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    }
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="localhost",
        PYSPARK_PYTHON=sys.executable,
        PYSPARK_SUBMIT_ARGS=shlex.join([*submit_options(small), "pyspark-shell"]),
    )


def local_session() -> SparkSession:
    prepare_environment()
    builder = SparkSession.builder.master("local[1]").config("spark.ui.showConsoleProgress", "false")
    spark = builder.config("spark.python.sql.dataFrameDebugging.enabled", "false").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def run_inside(job: Path, arguments: list[str]) -> str:
    output = io.StringIO()
    sys.argv = [str(job), *arguments]
    try:
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            runpy.run_path(str(job), run_name="__main__")
    except SystemExit as stop:
        raise Mismatch(f"the job stopped: {stop}") from stop
    return output.getvalue()


def cluster_settings(folder: Path) -> dict[str, str]:
    """Small partitions, so that both executors get rows, and a log that shows whether they did."""
    return {
        "spark.sql.files.maxPartitionBytes": "20000",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        "spark.cores.max": "2",
        "spark.eventLog.enabled": "true",
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
        "spark.eventLog.dir": str(folder),
    }


def run_job(case: Case, job: Path, arguments: list[str]) -> str:
    """Returns all that the job printed."""
    if case.launch == "inside":
        return run_inside(job, [*arguments, "--master", case.master])
    on_cluster = case.master.startswith("local-cluster")
    options = submit_options(cluster_settings(job.parent) if on_cluster else {})
    command: list[str | Path] = [sys.executable, job, "--master", case.master]
    if case.launch == "spark-submit":
        command = [SPARK_HOME / "bin/spark-submit", "--master", case.master, *options, job]
    environment = os.environ | {"PYSPARK_SUBMIT_ARGS": shlex.join([*options, "pyspark-shell"])}
    result = subprocess.run([*command, *arguments], capture_output=True, encoding="utf-8", env=environment, check=False)
    require(result.returncode == 0, f"the job failed: {result.stderr[-3000:]}")
    if on_cluster:
        (log,) = job.parent.glob("app-*")
        shutil.rmtree(SPARK_HOME / "work" / log.name, ignore_errors=True)
        executors = set(re.findall(r'"SparkListenerTaskEnd".*?"Executor ID":"(\w+)"', log.read_text()))
        require(len(executors) == 2, f"tasks ran on the executors {executors}, not on two")
    return result.stdout + result.stderr


def largest_gap(ours: Rows, sparks: Rows, what: str) -> float:
    """Classes and blanks must be equal; numbers within the tolerance, absolutely."""
    require(len(ours) == len(sparks), f"{what} gives {len(ours)} rows and Spark {len(sparks)}")
    require(list(ours[0]) == list(sparks[0]), f"{what} has the columns {list(ours[0])} and Spark {list(sparks[0])}")
    largest = 0.0
    for name in answer_columns(ours):
        for line, (our, their) in enumerate(zip(ours, sparks, strict=True)):
            if our[name] == their[name]:
                continue
            complaint = f"row {line + 1}, {name}: {what} gives {our[name]!r} and Spark {their[name]!r}"
            try:
                gap = abs(float(our[name]) - float(their[name]))
            except ValueError as error:
                raise Mismatch(complaint) from error
            require(gap <= TOLERANCE, complaint)
            largest = max(largest, gap)
    return largest


def check_search(model: dict, printed: str) -> None:
    """CrossValidator draws the folds that we did, so every point has the same score."""
    theirs = [float(score) for score in re.findall(r"^tuning .*: \w+ (\S+)", printed, re.MULTILINE)]
    ours = [trial["mean"] for trial in model["tuning"]["trials"]]
    alike = len(ours) == len(theirs) and all(abs(a - b) <= TOLERANCE * a for a, b in zip(ours, theirs, strict=True))
    require(alike, f"the search scored {ours} here and {theirs} on Spark")


def check_import(original: dict, imported: dict, exact: bool) -> None:
    def names(model: dict) -> list:
        return [model["problem"]["target"], model["classes"], [slot["name"] for slot in model["pipeline"]["features"]]]

    require(names(imported) == names(original), f"the names came back as {names(imported)}")
    rounds = [model["roundsInUse"] for model in (original, imported)]
    require(not exact or rounds[0] == rounds[1], f"the rounds here and on Spark are {rounds}")
    cuts = [sorted(model["rounds"][0][0]["threshold"]) for model in (original, imported)]
    require(not exact or cuts[0] == cuts[1], f"the first tree's thresholds here and on Spark are {cuts}")


def round_trip(case: Case, folder: Path) -> str:
    def path_of(file: File) -> Path:
        return file if isinstance(file, Path) else file(folder)

    data = path_of(case.data)
    score = path_of(case.score) if case.score else data
    model, job, out, imported = (folder / name for name in ["model.json", "job.py", "out", "imported.json"])
    boostlab("tune" if "--grid" in case.flags else "train", data, *case.train_arguments(), "--out", model)
    boostlab("export", model, "--format", "pyspark", "--out", job)
    lint = [
        sys.executable,
        "-m",
        "ruff",
        "check",
        "--isolated",
        "--no-cache",
        "--select",
        "F",
        "--target-version",
        "py38",
        str(job),
    ]
    linted = subprocess.run(lint, capture_output=True, text=True, check=False)
    require(linted.returncode == 0, linted.stdout)

    printed = run_job(
        case, job, ["--data", str(data), "--out", str(out), *(["--score", str(score)] if case.score else [])]
    )
    require(bool(re.search(r"^training \(\d+ rows\): (rmse|accuracy) \d", printed, re.MULTILINE)), "no metrics")
    for words in case.says:
        require(words in job.read_text(encoding="utf-8"), f"the job does not say {words!r}")
    sparks = [row for part in sorted(out.glob("predictions/part-*.csv")) for row in read_csv(part)]
    original = json.loads(model.read_text(encoding="utf-8"))["model"]
    boostlab("import", out / "model", "--out", imported)
    if original["task"] == "multiclass":
        classes = [
            [row["prediction"] for row in rows] for rows in (parse_csv(boostlab("predict", imported, score)), sparks)
        ]
        require(classes[0] == classes[1], "the imported model predicts other classes than Spark")
        right = sum(row["prediction"] == row[case.target] for row in sparks)
        require(right > 0.9 * len(sparks), f"only {right} of {len(sparks)} classes are right")
        return f"{right} of {len(sparks)} classes are right"

    check_import(original, json.loads(imported.read_text(encoding="utf-8"))["model"], case.exact)
    gaps = {"imported": largest_gap(parse_csv(boostlab("predict", imported, score)), sparks, "the imported model")}
    if case.exact:
        gaps["original"] = largest_gap(parse_csv(boostlab("predict", model, score)), sparks, "the original model")
    if "tuning" in original:
        check_search(original, printed)
    return f"{len(sparks)} rows; largest gap to Spark: " + ", ".join(f"{name} {gap:.1e}" for name, gap in gaps.items())


def main(names: list[str]) -> None:
    cases = QUICK if names == ["--quick"] else [case for case in CASES if not names or case.name in names]
    if names != ["--quick"] and len(cases) < len(names):
        sys.exit(f"The cases are: {', '.join(case.name for case in CASES)}")
    prepare_environment()
    print(f"Spark {pyspark.__version__}")
    failed = []
    for case in cases:
        if isinstance(case.data, Path) and not case.data.exists():
            print(f"skipped {case.name}: {case.data.name} is absent")
            continue
        started = time.monotonic()
        folder = Path(tempfile.mkdtemp(prefix=f"boostlab-{case.name}-"))
        try:
            print(f"ok {case.name}: {round_trip(case, folder)} ({time.monotonic() - started:.0f} s)", flush=True)
            shutil.rmtree(folder)
        except Exception as error:
            print(f"FAILED {case.name}, whose files are in {folder}: {str(error)[:3000]}", flush=True)
            failed.append(case.name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
