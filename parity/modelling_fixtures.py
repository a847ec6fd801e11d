"""Write the fixture of further losses and options from XGBoost and scikit-learn, or with --check compare it."""

from typing import Any

import numpy as np
import sklearn
import xgboost
from sklearn.ensemble import GradientBoostingClassifier, GradientBoostingRegressor
from sklearn.linear_model import TweedieRegressor
from xgboost_fixtures import COMPLETE, FIXTURE, GAPPED, ROWS, Case, make_columns, write_or_check

PATH = FIXTURE.with_name("modelling.json")
OBJECTIVES: dict[str, dict[str, Any]] = {
    "squared": {"objective": "reg:squarederror"},
    "logistic": {"objective": "binary:logistic"},
    "poisson": {"objective": "count:poisson", "max_delta_step": 0},
    "tweedie": {"objective": "reg:tweedie"},
}
USUAL = {"rounds": 20, "learningRate": 0.3, "maxDepth": 4, "l2": 1, "minLeafHessian": 1}
SLOW = {"rounds": 150, "learningRate": 0.05, "maxDepth": 3, "minLeafRows": 20, "l2": 0}
TRAINING_ROWS = 1500
HELD_OUT_ROWS = 1500


def further_columns(columns: dict[str, Any]) -> dict[str, Any]:
    random = np.random.default_rng(8)
    tweedie = (columns["gamma"] * (random.random(ROWS) < 0.7)).round(3)
    # A wider range would give leaves beyond our step limit, which XGBoost does not have.
    return {"tweedie": tweedie, "years": random.uniform(0.8, 1.6, ROWS).round(2)}


def xgboost_cases() -> list[Case]:
    def case(name: str, loss: str, features: list[str], problem: Case | None = None, **settings: float) -> Case:
        chosen = USUAL | settings | {"loss": loss}
        return {"name": name, "features": sorted(features), "problem": problem or {}, "settings": chosen}

    return [
        case("Tweedie", "tweedie", GAPPED, tweediePower=1.5),
        case("Tweedie 1.2, weights", "tweedie", COMPLETE, {"weight": "weight"}, tweediePower=1.2),
        case("leaf-wise", "squared", GAPPED, maxLeaves=11, maxDepth=30),
        case("leaf-wise within a depth", "logistic", COMPLETE, maxLeaves=7),
        case("exposure", "poisson", GAPPED, {"exposure": "years"}),
        case("exposure, Tweedie", "tweedie", COMPLETE, {"exposure": "years", "weight": "weight"}, tweediePower=1.5),
        case("log target", "squared", COMPLETE, {"logTarget": True}),
        case("monotone", "squared", GAPPED, {"monotone": {"coarse": "down", "fine": "up", "skewed": "up"}}),
        case("monotone, two classes", "logistic", COMPLETE, {"monotone": {"coarse": "up", "fine": "down"}}),
    ]


def xgboost_predictions(case: Case, columns: dict[str, Any]) -> list[float]:
    settings, problem = case["settings"], case["problem"]
    target, weight = columns[settings["loss"]], columns.get(problem.get("weight"))
    rows = xgboost.DMatrix(
        np.column_stack([columns[name] for name in case["features"]]),
        label=np.log(target) if "logTarget" in problem else target,
        weight=weight,
    )
    if "exposure" in problem:
        # XGBoost fits no start beside a margin, so it is given that of scikit-learn's GLM without features.
        years, power = columns[problem["exposure"]], settings.get("tweediePower", 1)
        sizes = years ** (2 - power) * (1 if weight is None else weight)
        constant = TweedieRegressor(power=power, alpha=0, tol=1e-10).fit(np.zeros((ROWS, 1)), target / years, sizes)
        rows.set_base_margin(np.log(years) + constant.intercept_)
    parameters = OBJECTIVES[settings["loss"]] | {
        "tree_method": "hist",
        "nthread": 1,
        "eta": settings["learningRate"],
        "max_depth": settings["maxDepth"],
        "lambda": settings["l2"],
        "min_child_weight": settings["minLeafHessian"],
    }
    if "tweediePower" in settings:
        parameters["tweedie_variance_power"] = settings["tweediePower"]
    if "maxLeaves" in settings:
        parameters |= {"grow_policy": "lossguide", "max_leaves": settings["maxLeaves"]}
    if "monotone" in problem:
        signs = {"up": 1, "down": -1, None: 0}
        parameters["monotone_constraints"] = tuple(signs[problem["monotone"].get(name)] for name in case["features"])
    predictions = xgboost.train(parameters, rows, settings["rounds"]).predict(rows).astype(float)
    if "logTarget" in problem:
        predictions = np.exp(predictions) * target.sum() / np.exp(predictions).sum()
    return predictions.round(6).tolist()


def noisy_columns() -> dict[str, Any]:
    """The noise has heavy tails, and grows with `c`."""
    random = np.random.default_rng(9)
    rows = TRAINING_ROWS + HELD_OUT_ROWS
    a, b, c = random.integers(0, 20, (3, rows))
    signal = 2 * np.sin(a / 3) + np.where(b > 9, c / 5, 0)
    amount = (signal + random.standard_t(3, rows) * (0.5 + c / 15)).round(1)
    return {"a": a, "b": b, "c": c, "amount": amount, "label": (signal + random.logistic(size=rows) > 1).astype(int)}


def sklearn_cases(columns: dict[str, Any]) -> list[Case]:
    """Each with scikit-learn's mean loss on the held-out rows."""
    features = np.column_stack([columns[name] for name in "abc"])
    shared = {
        "n_estimators": SLOW["rounds"],
        "learning_rate": SLOW["learningRate"],
        "max_depth": SLOW["maxDepth"],
        "min_samples_leaf": SLOW["minLeafRows"],
        "random_state": 0,
    }

    def errors(**options: Any) -> np.ndarray:
        target = columns["amount"]
        model = GradientBoostingRegressor(**shared, **options).fit(features[:TRAINING_ROWS], target[:TRAINING_ROWS])
        return target - model.predict(features)

    def case(target: str, losses: np.ndarray, **settings: Any) -> Case:
        return {"target": target, "settings": SLOW | settings, "loss": float(losses[TRAINING_ROWS:].mean())}

    cases = []
    for quantile in (0.1, 0.9):
        missed = errors(loss="quantile", alpha=quantile)
        pinball = np.maximum(quantile * missed, (quantile - 1) * missed)
        cases.append(case("amount", pinball, loss="quantile", quantile=quantile))
    # scikit-learn moves delta each round to the errors' 90th percentile. We are given the one that it ends with.
    size = np.abs(errors(loss="huber", alpha=0.9))
    delta = round(float(np.quantile(size[:TRAINING_ROWS], 0.9)), 2)
    huber = np.where(size <= delta, size**2 / 2, delta * (size - delta / 2))
    cases.append(case("amount", huber, loss="huber", huberDelta=delta))
    label = columns["label"]
    model = GradientBoostingClassifier(**shared, loss="exponential")
    scores = model.fit(features[:TRAINING_ROWS], label[:TRAINING_ROWS]).decision_function(features)
    return [*cases, case("label", np.exp((1 - 2 * label) * scores), loss="exponential")]


def build() -> dict[str, Any]:
    columns, noisy = make_columns(), noisy_columns()
    further = further_columns(columns)
    return {
        "xgboost": {
            "version": xgboost.__version__,
            "columns": {name: values.tolist() for name, values in further.items()},
            "cases": [case | {"predictions": xgboost_predictions(case, columns | further)} for case in xgboost_cases()],
        },
        "sklearn": {
            "version": sklearn.__version__,
            "trainingRows": TRAINING_ROWS,
            "columns": {name: values.tolist() for name, values in noisy.items()},
            "cases": sklearn_cases(noisy),
        },
    }


if __name__ == "__main__":
    write_or_check(PATH, build(), lambda fixture: fixture["xgboost"]["cases"] + fixture["sklearn"]["cases"])
