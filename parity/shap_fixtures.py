"""Write the SHAP fixture from the real shap library, or with --check compute its values again and compare.

The models are Boostlab's own, from shap_models.ts, and one that shap reads straight from scikit-learn.
"""

import argparse
import gzip
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import shap
from sklearn.datasets import load_diabetes
from sklearn.ensemble import GradientBoostingRegressor

ROOT = Path(__file__).parent.parent
FIXTURE = ROOT / "src/engine/explanation/fixtures/shap.json.gz"
TREE_FIELDS = ["scale", "feature", "threshold", "leftCodes", "missingGoesLeft", "left", "right", "value", "rows"]

Case = dict[str, Any]
Tree = dict[str, Any]


def shap_tree(tree: Tree, row: np.ndarray) -> Tree:
    """In this form shap takes no sets of categories, so such a split gets a threshold that routes this row alike."""
    thresholds = [
        threshold if codes is None else (1e9 if row[feature] in codes else -1e9)
        for feature, threshold, codes in zip(tree["feature"], tree["threshold"], tree["leftCodes"], strict=True)
    ]
    return {
        "children_left": np.array(tree["left"]),
        "children_right": np.array(tree["right"]),
        "children_default": np.where(tree["missingGoesLeft"], tree["left"], tree["right"]),
        "features": np.array(tree["feature"]),
        "thresholds": np.array(thresholds, float),
        "values": np.array(tree["value"], float)[:, None] * tree["scale"],
        "node_sample_weight": np.array(tree["rows"], float),
    }


def explained(case: Case) -> Case:
    """Adds, for each output, the base and every row's values."""
    outputs = []
    for output, start in enumerate(case["start"]):
        values = []
        for row in np.array(case["rows"], float):
            trees = [shap_tree(trees[output], row) for trees in case["rounds"]]
            explainer = shap.TreeExplainer({"trees": trees, "base_offset": start})
            values.append(explainer.shap_values(row[None, :])[0].tolist())
        outputs.append({"base": float(np.ravel(explainer.expected_value)[0]), "values": values})
    return {**case, "outputs": outputs}


def own_cases() -> list[Case]:
    printed = subprocess.run(["npx", "tsx", "parity/shap_models.ts"], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    cases = json.loads(printed.stdout)
    for case in cases:
        case["rounds"] = [[{name: tree[name] for name in TREE_FIELDS} for tree in trees] for trees in case["rounds"]]
    return [explained(case) for case in cases]


def sklearn_case() -> Case:
    features, target = load_diabetes(return_X_y=True)
    features = features.astype(np.float32).astype(float)
    model = GradientBoostingRegressor(n_estimators=4, max_depth=8, min_samples_leaf=3, random_state=0)
    model.fit(features, target)
    rounds = [
        [
            {
                "scale": model.learning_rate,
                "feature": np.maximum(tree.feature, -1).tolist(),
                "threshold": tree.threshold.tolist(),
                "leftCodes": [None] * tree.node_count,
                "missingGoesLeft": [False] * tree.node_count,
                "left": tree.children_left.tolist(),
                "right": tree.children_right.tolist(),
                "value": tree.value.ravel().tolist(),
                "rows": tree.n_node_samples.tolist(),
            }
        ]
        for tree in (estimator.tree_ for (estimator,) in model.estimators_)
    ]
    rows = features[:10]
    explainer = shap.TreeExplainer(model)
    values = explainer.shap_values(rows).tolist()
    outputs = [{"base": float(np.ravel(explainer.expected_value)[0]), "values": values}]
    start = [float(target.mean())]
    return {
        "name": "diabetes, scikit-learn",
        "start": start,
        "rounds": rounds,
        "rows": rows.tolist(),
        "outputs": outputs,
    }


def agrees(case: Case) -> bool:
    pairs = zip(case["outputs"], explained(case)["outputs"], strict=True)
    return all(np.allclose(old[key], new[key], rtol=0, atol=1e-9) for old, new in pairs for key in ("base", "values"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    if parser.parse_args().check:
        cases = json.loads(gzip.decompress(FIXTURE.read_bytes()))["cases"]
        if differing := [case["name"] for case in cases if not agrees(case)]:
            sys.exit(f"shap {shap.__version__} gives other values for: {'; '.join(differing)}")
        print(f"{len(cases)} cases agree")
        return
    cases = [*own_cases(), sklearn_case()]
    text = json.dumps({"shap": shap.__version__, "cases": cases}, separators=(",", ":"), allow_nan=False)
    FIXTURE.parent.mkdir(exist_ok=True)
    FIXTURE.write_bytes(gzip.compress(text.encode(), mtime=0))
    print(f"{len(cases)} cases written")


if __name__ == "__main__":
    main()
