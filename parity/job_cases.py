"""The cases of parity/round_trip.py."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import job_tables as tables
from command import SAMPLES, SHARED

File = Path | Callable[[Path], Path]


@dataclass(frozen=True)
class Case:
    name: str
    data: File
    target: str
    flags: str = ""
    score: File | None = None
    # `inside` shares one JVM between cases, which is quicker.
    launch: Literal["inside", "python", "spark-submit"] = "inside"
    master: str = "local[1]"
    # Whether Spark must grow the model's own trees. The imported model must always predict what Spark did.
    exact: bool = True
    says: tuple[str, ...] = ()

    def train_arguments(self) -> list[str]:
        recipe = [] if "--recipe" in self.flags else ["--recipe", "spark"]
        rounds = [] if "rounds=" in self.flags else ["--set", "rounds=5"]
        return ["--target", self.target, *recipe, *rounds, *shlex.split(self.flags)]


def sets(pairs: str) -> str:
    return " ".join(f"--set {pair}" for pair in pairs.split()) + " "


CREDIT, CLAIMS, CHURN = (SAMPLES / f"{name}.csv" for name in ["credit", "claims", "churn"])
AWKWARD_TARGET = tables.AWKWARD_NAMES["Status"]

QUICK = [
    Case("awkward-names", tables.awkward, AWKWARD_TARGET, score=tables.awkward_new),
    Case("european", tables.european, "Schaden", "--missing k.A. --missing=-999"),
]

CASES = [
    *QUICK,
    Case("date-spellings", tables.spelled_dates, "y", sets("rounds=1 maxDepth=8") + "--features when --validation 0"),
    Case(
        "as-tutorials-do",
        tables.awkward,
        AWKWARD_TARGET,
        sets("rounds=2 splitFrame=file fitOnAllRows=indexers blankCategories=mode maxCategories=12")
        + "--features label,features,a.b --categorical features",
    ),
    Case("groups", CLAIMS, "loss", sets("rounds=2") + "--group driver_age", exact=False, says=("by its hash",)),
    Case("grid", CLAIMS, "loss", "--grid maxDepth=2,4 --grid rounds=2,3 --folds 2", says=("CrossValidator",)),
    Case(
        "sample-standard",
        CHURN,
        "total_day_minutes",
        sets("loss=poisson maxBins=40 maxDepth=2 rounds=12 patience=0") + "--recipe standard --sample-rows 60",
        exact=False,
        says=("random sample", "no Spark counterpart", "l2=", "no poisson loss"),
    ),
    Case(
        "time-order-weights",
        tables.dated,
        "loss",
        sets("rowFraction=0.7 featureSubsetStrategy=sqrt loss=absolute test=0.1 seed=7")
        + "--weight exposure --time-column reported",
    ),
    Case(
        "shift-jis-stopping",
        lambda folder: tables.japanese(folder, "cp932"),
        "評価",
        sets("rounds=30 maxDepth=2 earlyStopping=true validationTol=0.005 imputer=median"),
    ),
    Case(
        "utf-16-scaler",
        lambda folder: tables.japanese(folder, "utf-16"),
        "評価",
        sets("scaler=standard maxCategories=30 imputer=mode test=0.1") + "--categorical Time",
    ),
    Case(
        "headerless-dropping",
        tables.headerless,
        "column_1",
        sets("scaler=normalizer imputer=dropRows handleInvalid=skip"),
    ),
    Case(
        "multiclass",
        SAMPLES / "penguins.csv",
        "species",
        "--recipe standard --set learningRate=0.03",
        exact=False,
        says=("no multiclass",),
    ),
    Case(
        "random-search",
        tables.awkward,
        AWKWARD_TARGET,
        "--grid learningRate=0.05,0.5 --grid imputer=mean,median --random 2 --folds 1 --metric rocAuc",
    ),
    Case("libsvm", SAMPLES / "sample_libsvm_data.txt", "label", sets("maxCategories=4") + "--validation 0.3"),
    Case("sao-paulo", SHARED / "sao-paulo-traffic.csv", "Slowness in traffic (%)"),
    Case("kidney-arff", SHARED / "chronic_kidney_disease_full.arff", "class"),
    Case("titanic", SHARED / "titanic3.csv", "survived", "--features pclass,sex,age,fare,embarked"),
    Case("adult", SHARED / "adult.data", "column_15", sets("maxBins=64"), score=SHARED / "adult.test"),
    Case("spark-submit", CREDIT, "Status", sets("rounds=20") + "--validation 0", launch="spark-submit"),
    Case("two-executors", tables.dated, "loss", launch="python", master="local-cluster[2,1,1024]", exact=False),
]
