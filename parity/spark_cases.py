"""The cases that spark_fixtures.py trains in real Spark. Settings carry Boostlab's names."""

from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class Case:
    file: str
    target: str
    task: str
    name: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    # Empty means every other column.
    features: list[str] = field(default_factory=list)
    categorical: list[str] = field(default_factory=list)
    weight: str | None = None
    # The table is the file's first `head` rows (0 for all), `copies` times over.
    head: int = 0
    copies: int = 1


def case(name: str, base: Case, settings: dict[str, Any], **changes: Any) -> Case:
    """Six trees of depth 3 unless the case says otherwise, to keep the fixtures small."""
    return replace(base, name=name, settings={"rounds": 6, "maxDepth": 3, **base.settings, **settings}, **changes)


CLAIMS = Case(
    "claims.csv",
    "loss",
    "regression",
    features=["speed", "injury", "car_value", "driver_age", "vehicle", "region", "years_insured"],
)
CLICKS = Case(
    "clicks.csv",
    "click",
    "classification",
    features=["hour", "position", "device", "site", "app", "advert", "device_model", "times_seen"],
)
CONCRETE = Case("concrete.csv", "compressive_strength", "regression")
CREDIT = Case("credit.csv", "Status", "classification")
CHURN = Case("churn.csv", "churn", "classification", settings={"maxBins": 52})
AMES = Case("ames.csv", "Sale_Price", "regression")
PENGUINS = Case("penguins.csv", "body_mass_g", "regression")
SEXES = Case("penguins.csv", "sex", "classification")
LIBSVM = Case("sample_libsvm_data.txt", "label", "classification")

DEFAULTS = {"rounds": 20, "maxDepth": 5}
STOPPING = {"rounds": 60, "earlyStopping": True}
FEW_AMES = ["Utilities", "Pool_Area", "Lot_Area", "Year_Built", "Full_Bath", "Bldg_Type"]

CASES = [
    case("claims-defaults", CLAIMS, DEFAULTS),
    case("credit-defaults", CREDIT, DEFAULTS),
    case("churn-defaults", CHURN, DEFAULTS),
    case("libsvm-example", LIBSVM, {"rounds": 10, "maxDepth": 5, "maxCategories": 4, "validation": 0.3}),
    case("file-order", CONCRETE, {"validation": 0, "learningRate": 0.3}),
    case("three-way-split", PENGUINS, {"validation": 0.15, "test": 0.25, "seed": -7}),
    case("absolute-loss", CONCRETE, {"loss": "absolute", "rounds": 10, "learningRate": 1}),
    case("absolute-weighted", CONCRETE, {"loss": "absolute", "rowFraction": 0.7}, weight="water"),
    case("stopping-regressor", CONCRETE, STOPPING),
    case("stopping-classifier", CREDIT, {**STOPPING, "validationTol": 0.004}),
    case("stopping-weighted", CONCRETE, {**STOPPING, "validationTol": 0, "learningRate": 0.8}, weight="water"),
    case("stopping-at-once", PENGUINS, {**STOPPING, "validationTol": 0.5}),
    case("subset-sqrt", AMES, {"featureSubsetStrategy": "sqrt", "maxDepth": 4}),
    case("subset-log2", CHURN, {"featureSubsetStrategy": "log2", "seed": -1287390502}),
    case("subset-onethird", CONCRETE, {"featureSubsetStrategy": "onethird", "rowFraction": 0.5, "maxDepth": 5}),
    case("subset-one", CREDIT, {"featureSubsetStrategy": "1", "maxDepth": 5}),
    case("subset-share", PENGUINS, {"featureSubsetStrategy": "0.5", "maxDepth": 6, "seed": 2**52}),
    case("min-gain", CONCRETE, {"minGain": 12, "maxDepth": 6}),
    case("min-rows", CLAIMS, {"minLeafRows": 120, "maxDepth": 5}),
    case("min-weight", CREDIT, {"minWeightFraction": 0.12, "maxDepth": 4}, weight="Amount"),
    case("zero-weights", CONCRETE, {"maxDepth": 5}, weight="superplasticizer"),
    case("thresholds", CREDIT, {"thresholds": "0.6,0.2"}),
    case("many-levels", CLICKS, {"maxBins": 700, "rounds": 4}),
    case("unseen-kept", AMES, {}, head=300),
    case("unseen-skipped", CREDIT, {"handleInvalid": "skip", "imputer": "dropRows"}),
    case(
        "one-category",
        AMES,
        {"handleInvalid": "error", "validation": 0, "maxCategories": 5},
        head=150,
        features=FEW_AMES,
    ),
    case("vector-indexer", CONCRETE, {"maxCategories": 20}, head=250),
    case("number-codes", CONCRETE, {}, categorical=["age"]),
    case("median-imputer", CREDIT, {"imputer": "median"}),
    case("mode-imputer", PENGUINS, {"imputer": "mode"}),
    case("standard-scaler", CONCRETE, {"scaler": "standard"}),
    case("normalizer", CREDIT, {"scaler": "normalizer"}),
    case("pure-leaves", SEXES, {"maxDepth": 12, "rounds": 4}),
    case("one-leaf", CONCRETE, {"maxDepth": 0}),
    case("two-bins", CONCRETE, {"maxBins": 2}),
    case("fewer-rows-than-bins", CONCRETE, {"validation": 0, "maxDepth": 8}, head=20),
    case("yes-is-frequent", CHURN, {}, head=3, copies=12, target="voice_mail_plan", features=["account_length"]),
    case("weighted-classifier", CREDIT, {"rowFraction": 0.8, "learningRate": 1, "maxDepth": 4}, weight="Price"),
    case("sampled-weighted", CONCRETE, {"maxBins": 16, "seed": 7}, copies=14, weight="water"),
    case("rows-15000", CHURN, {"validation": 0}, copies=3),
    case("rows-41200", CONCRETE, {}, copies=40),
]
