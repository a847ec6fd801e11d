"""XGBoost's side of the SHAP benchmark.

`contributions_peer.py train TABLE TARGET MODEL` grows the trees that both sides explain.
`contributions_peer.py explain ROWS TARGET MODEL` times `pred_contribs`, and prints the seconds and the values as JSON.
"""

import json
import sys
import time

import pandas as pd
import xgboost

THREADS = 2


def main(work: str, table: str, target: str, model: str) -> None:
    frame = pd.read_csv(table)
    labels = frame.pop(target)
    rows = xgboost.DMatrix(frame, labels, nthread=THREADS)
    if work == "train":
        parameters = {"objective": "binary:logistic", "eta": 0.1, "max_depth": 6, "nthread": THREADS}
        xgboost.train(parameters, rows, 500).save_model(model)
        return
    booster = xgboost.Booster({"nthread": THREADS}, model_file=model)
    booster.predict(rows.slice([0, 1]), pred_contribs=True)
    started = time.perf_counter()
    values = booster.predict(rows, pred_contribs=True)
    print(json.dumps({"seconds": time.perf_counter() - started, "values": values[:, :-1].tolist()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
