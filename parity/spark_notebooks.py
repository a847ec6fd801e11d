"""Runs the exported notebooks on real Spark.

python parity/spark_notebooks.py exact       Spark-recipe notebooks predict what their models do, on local[1]
python parity/spark_notebooks.py connect     the same through Spark Connect, where XGBoost must fail
python parity/spark_notebooks.py accuracy    Standard notebooks on two executors, against their models' held-out loss
python parity/spark_notebooks.py rules       Standard notebooks keep monotone rules, an exposure and a log target
python parity/spark_notebooks.py classes     a Standard notebook learns three classes
"""

import math
import os
import random
import shlex
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any

import job_tables as tables
from command import SAMPLES, Rows, boostlab, parse_csv, read_csv, require, write_csv
from job_cases import AWKWARD_TARGET, CLAIMS, sets
from pyspark.sql import DataFrame, SparkSession, functions
from round_trip import TOLERANCE, local_session, prepare_environment, submit_options

ALLOWED_LOSS = 1.05


def read(spark: SparkSession, path: Path) -> DataFrame:
    if path.suffix == ".txt":
        return spark.read.format("libsvm").load(str(path))
    return spark.read.csv(str(path), header=True, inferSchema=True, multiLine=True, escape='"')


def notebook_for(data: Path, target: str, flags: str, folder: Path) -> Callable[..., Any]:
    """Trains folder/model.json, and returns its notebook's `fit`."""
    boostlab("train", data, "--target", target, *shlex.split(flags), "--out", folder / "model.json")
    text = boostlab("export", folder / "model.json", "--format", "spark-notebook")
    require(len(text.splitlines()) <= 80, f"the notebook has {len(text.splitlines())} lines")
    names: dict[str, Any] = {}
    exec(text, names)
    return names["fit"]


def ours(folder: Path, data: Path) -> Rows:
    return parse_csv(boostlab("predict", folder / "model.json", data, "--verbatim"))


def check_exact(spark: SparkSession, folder: Path) -> None:
    tutorial = sets("splitFrame=file fitOnAllRows=indexers")
    cases = [
        (tables.awkward(folder), AWKWARD_TARGET, tutorial + sets("blankCategories=mode") + "--categorical features"),
        (tables.dated(folder), "loss", sets("earlyStopping=true test=0.1") + "--weight exposure"),
    ]
    for data, target, flags in cases:
        fit = notebook_for(data, target, f"--recipe spark {sets('rounds=3 maxDepth=4')} {flags}", folder)
        frame = read(spark, data)
        scored = fit(frame).transform(frame)
        require(scored.columns[: len(frame.columns)] == frame.columns, f"the columns became {scored.columns}")
        largest = 0.0
        for our, their in zip(ours(folder, data), scored.collect(), strict=True):
            if "probability" in their:
                require(our["prediction"] == their.prediction, f"{data.name}: the classes differ")
                gap = float(our[f"probability_{their.prediction}"]) - max(their.probability)
            else:
                gap = float(our["prediction"]) - their.prediction
            largest = max(largest, abs(gap))
        require(largest <= TOLERANCE, f"{data.name}: a prediction differs by {largest}")
        print(f"ok {data.name}: largest gap {largest:.1e}", flush=True)


def check_connect(folder: Path) -> None:
    prepare_environment()
    builder = SparkSession.builder.remote("local[1]").config("spark.connect.grpc.binding.address", "127.0.0.1")
    spark = builder.config("spark.sql.session.timeZone", "UTC").getOrCreate()
    check_exact(spark, folder)
    try:
        notebook_for(CLAIMS, "loss", sets("rounds=2"), folder)(read(spark, CLAIMS), workers=1)
    except Exception as error:
        require("sparkContext" in str(error), f"XGBoost failed for another reason: {error}")
        print("ok: xgboost.spark needs a SparkContext, as the notebook says")
    else:
        require(False, "XGBoost now runs on Spark Connect: take the limit out of the notebook and the docs")


def two_executors() -> SparkSession:
    prepare_environment()
    settings = {
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.codegen.wholeStage": "false",
        "spark.driver.host": "127.0.0.1",
        "spark.cores.max": "2",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
        "spark.ui.showConsoleProgress": "false",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
    }
    os.environ["PYSPARK_SUBMIT_ARGS"] = shlex.join([*submit_options(settings), "pyspark-shell"])
    spark = SparkSession.builder.master("local-cluster[2,1,1024]").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    return spark


def check_accuracy(spark: SparkSession, folder: Path) -> None:
    """Mean squared error or log loss, on a quarter of the rows that neither side was given."""
    ratios = []
    for name, target in {"ames": "Sale_Price", "claims": "loss", "credit": "Status", "churn": "churn"}.items():
        rows = read_csv(SAMPLES / f"{name}.csv")
        random.Random(1).shuffle(rows)
        held = rows[: len(rows) // 4]
        train, test = (
            write_csv(folder / f"{name}-train.csv", rows[len(held) :]),
            write_csv(folder / f"{name}.csv", held),
        )
        fit = notebook_for(train, target, "", folder)
        model = fit(read(spark, train))
        require(model.pipeline.stages[-1].getOrDefault("num_workers") == 2, "XGBoost did not use two workers")
        theirs = model.transform(read(spark, test)).collect()
        if "probability" in theirs[0]:
            classes = fit.__globals__["CLASSES"]
            their_loss = fmean(-math.log(row.probability[classes.index(row[target])]) for row in theirs)
            our_loss = fmean(-math.log(float(row[f"probability_{row[target]}"])) for row in ours(folder, test))
        else:
            their_loss = fmean((row.prediction - row[target]) ** 2 for row in theirs)
            our_loss = fmean((float(row["prediction"]) - float(row[target])) ** 2 for row in ours(folder, test))
        ratios.append(their_loss / our_loss)
        print(f"{name}: {ratios[-1]:.3f} of the model's loss", flush=True)
    print(f"geometric mean: {geometric_mean(ratios):.3f}")
    require(geometric_mean(ratios) <= ALLOWED_LOSS, "the notebooks lose too much")


def check_classes(spark: SparkSession, folder: Path) -> None:
    penguins = read(spark, SAMPLES / "penguins.csv")
    scored = notebook_for(SAMPLES / "penguins.csv", "species", sets("rounds=20"), folder)(penguins).transform(penguins)
    right = scored.agg(functions.avg((scored.prediction == scored.species).cast("double"))).first()[0]
    require(right > 0.95, f"only {right:.0%} of three classes are right")
    print(f"ok: {right:.0%} of three classes are right", flush=True)


def check_rules(spark: SparkSession, folder: Path) -> None:
    """The loss rises with speed, so a rule that it falls can hold only by force."""
    data = tables.dated(folder)
    frame = read(spark, data)
    rules = "--monotone speed=down --monotone car_value=up --exposure exposure --log-target --group driver_age"
    model = notebook_for(data, "loss", sets("rounds=30 learningRate=0.2") + rules, folder)(frame)
    steps = spark.range(12).withColumnRenamed("id", "step")
    base = frame.limit(40).crossJoin(steps)
    changes = {"speed": base.step * 10, "car_value": base.step * 4000, "exposure": base.step + 1}
    sweeps = [base.withColumn(name, value).withColumn("swept", functions.lit(name)) for name, value in changes.items()]
    scored = model.transform(sweeps[0].union(sweeps[1]).union(sweeps[2])).collect()
    found = {(row.swept, row.id, row.step): row.prediction for row in scored}
    moves = [(name, step, value / found[name, row, step - 1]) for (name, row, step), value in found.items() if step]
    require(all(ratio <= 1 for name, _, ratio in moves if name == "speed"), "a prediction rose with speed")
    rises = [ratio for name, _, ratio in moves if name == "car_value"]
    require(min(rises) >= 1 and max(rises) > 1, "predictions do not only rise with the car's value")
    gaps = [abs(ratio - (step + 1) / step) for name, step, ratio in moves if name == "exposure"]
    require(max(gaps) < 1e-4, "predictions are not in proportion to the exposure")
    level = fmean(row.prediction for row in model.transform(frame).collect()) / frame.agg({"loss": "avg"}).first()[0]
    require(0.8 < level < 1.25, f"predictions average {level} of the target")
    print(f"ok: {len(moves)} steps keep the rules; predictions average {level:.2f} of the target", flush=True)


def main(names: list[str]) -> None:
    on_cluster = {"accuracy": check_accuracy, "rules": check_rules, "classes": check_classes}
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if names == ["exact"]:
            spark = local_session()
            spark.conf.set("spark.sql.session.timeZone", "UTC")
            check_exact(spark, folder)
        elif names == ["connect"]:
            check_connect(folder)
        elif names and set(names) <= set(on_cluster):
            spark = two_executors()
            for name in names:
                on_cluster[name](spark, folder)
        else:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
