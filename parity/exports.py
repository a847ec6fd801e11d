"""Exports models as SQL and for XGBoost, runs them on the real programs, and compares with `boostlab predict`.

python parity/exports.py ENGINE[,ENGINE ...] [CASE ...]

The engines are sqlite, duckdb, postgres, spark and xgboost. postgres runs `psql`, so set PGHOST, PGPORT and PGUSER for
a scratch database. Each SQL engine reads the rows twice: from typed columns, and with every cell as text.
"""

import contextlib
import csv
import io
import json
import math
import random
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Any

from command import ROOT, SAMPLES, Mismatch, Rows, boostlab, parse_csv, require, write_csv
from job_cases import sets

SQL_TOLERANCE = 1e-9
XGBOOST_TOLERANCE = 1e-5
SIZE, KIND = "size [m²]; --", '"kind" of `it\'s`'
KINDS = ["O'Hare", 'say "hi"', "back\\slash", "Ünter", "None", "50% ${off}", "a, b"]
TYPES = {SIZE: "number", "sensor": "number", "rooms": "number", "when": "date"}
FEATURES = [SIZE, "sensor", "rooms", KIND, "zip", "paid", "shop", "when"]
SPARK = "--recipe spark " + sets("rounds=8 maxBins=64")
# Between them they take every operation of a formula, and give a feature of every type.
FORMULAS = {
    "ratio": "IFERROR([size [m²]]; --] / (rooms - 3), -200)",
    "curved": "LN(sensor) + LOG(rooms) + SQRT(sensor - 2) - EXP(-rooms) + (rooms - 3) ^ (sensor / 2 - 1)",
    "rounded": "ROUND(ratio, 1) + MOD(rooms, -2) + MIN(sensor, 4) * MAX(rooms, 2) + INT(ABS(ratio))",
    "tested": 'IF(paid = "yes" AND NOT(ISBLANK(sensor)) OR zip = "00501", rooms > 2, BLANK())',
    "label": 'IF(CONTAINS(shop, " 1"), LEFT(zip, 2), RIGHT(shop, 1)) & paid',
    "named": f'([{KIND}] = "o\'hare") + 2 * ([{KIND}] = "Ünter") + LEN(shop)',
    "due": "when + rooms / 4",
    "age": 'DATEDIF(when, "1972-02-29", "M") + (when - DATE(YEAR(when), MONTH(when), 1)) + HOUR(when) * WEEKDAY(when)',
}
DERIVED = shlex.join(part for name, formula in FORMULAS.items() for part in ("--derive", f"{name}={formula}"))

CASES = {
    "squared": ("amount", sets("minCategoryRows=12")),
    "logistic": ("sold", "--categorical rooms"),
    "softmax": ("band", sets("rounds=15")),
    "poisson": ("visits", sets("loss=poisson scaler=standard")),
    "tweedie": ("visits", sets("loss=tweedie maxLeaves=12")),
    "exponential": ("sold", sets("loss=exponential")),
    "normalized": ("amount", sets("loss=absolute scaler=normalizer")),
    "deep": ("amount", sets("rounds=3 maxDepth=16 minLeafRows=1")),
    "spark": ("sold", SPARK + sets("imputer=median scaler=standard")),
    "spark-indexed": ("amount", SPARK + sets("maxCategories=8")),
    "spark-dropping": ("sold", SPARK + sets("imputer=dropRows handleInvalid=skip")),
    "formulas": ("amount", f"{DERIVED} --features {','.join(FORMULAS)} --where 'rooms < 5'"),
    "long": ("amount", sets("rounds=2000 maxDepth=4 learningRate=0.01 minLeafRows=10")),
}
XGBOOST_REFUSES = {"normalized": "Normalizer", "spark-indexed": "VectorIndexer"}


def run_snippet(heading: str, folder: Path) -> dict[str, Any]:
    """Runs the Python under a heading of docs/exchange.md as it is printed, and gives its variables."""
    manual = (ROOT / "docs/exchange.md").read_text(encoding="utf-8")
    snippet = manual.split(f"\n## {heading}\n")[1].split("```python\n")[1].split("```")[0]
    variables: dict[str, Any] = {}
    with contextlib.chdir(folder):
        exec(snippet, variables)
    return variables


def training_rows() -> Rows:
    draw = random.Random(1)
    rows = []
    for _ in range(700):
        size, sensor, rooms = round(draw.gauss(0, 1), 3), round(draw.uniform(0, 9), 1), draw.randrange(1, 6)
        kind, code, shop = draw.randrange(len(KINDS)), draw.randrange(4), int(40 * draw.random() ** 2)
        paid, lost = draw.random() < 0.5, draw.random() < 0.2
        when = datetime(1968, 1, 1) + timedelta(hours=draw.randrange(4 * 366 * 24))
        signal = size + (3 if lost else sensor / 5) + math.sin(3 * kind) + code % 2 + paid + shop % 3 / 2 + rooms % 2
        signal += (when.weekday() > 4) + when.month / 9 + when.day / 30 + when.hour / 20 + draw.gauss(0, 0.3) - 5.5
        cells = {
            SIZE: draw.choice([str(size)] * 12 + ["", "?"]),
            "sensor": "-200" if lost else str(sensor),
            "rooms": str(rooms),
            KIND: draw.choice([KINDS[kind]] * 9 + [KINDS[kind].upper(), f" {KINDS[kind]} ", ""]),
            "zip": ["00501", "01234", "10001", "90210"][code],
            "paid": draw.choice(["yes", "yes", "Y", "TRUE"] if paid else ["no", "no", "N", "false"]),
            "shop": f"shop {shop}",
            "when": "" if draw.random() < 0.05 else str(when),
            "amount": f"{20 + 2 * signal:.3f}",
            "visits": str(int(math.exp(signal / 3))),
            "sold": "it's sold" if signal > 0.3 else "kept",
            "band": "low" if signal < -1 else "mid" if signal < 1 else "top",
        }
        rows.append(cells)
    return rows


def probe_rows(rows: Rows, model: dict[str, Any], beside: bool) -> Rows:
    """Training rows, and copies with one cell on a threshold, blank or unseen. `beside` adds the next double up."""
    changes = [(name, cell) for name in FEATURES for cell in ("", "?")]
    changes += [(KIND, "unseen"), ("shop", "SHOP 1"), ("zip", "501"), ("zip", "99999"), ("rooms", "9"), ("paid", "T")]
    pipeline = model["pipeline"]
    is_rescaled = any(stage["kind"] in ("standardScaler", "normalizer") for stage in pipeline["stages"])
    for tree in [] if is_rescaled else [trees[0] for trees in model["rounds"][:6]]:
        for feature, threshold, codes in list(zip(tree["feature"], tree["threshold"], tree["leftCodes"], strict=True))[
            :15
        ]:
            slot = pipeline["inputs"][feature]
            is_cell = slot["kind"] == "number" and slot["column"] in FEATURES
            if feature >= 0 and codes is None and is_cell and abs(threshold) < 1e30:
                values = [threshold, math.nextafter(threshold, math.inf)] if beside else [threshold]
                changes += [(slot["column"], repr(value)) for value in values]
    probes = rows[:100] + [rows[100 + at] | {name: cell} for at, (name, cell) in enumerate(changes)]
    return [{"id": str(at)} | {name: row[name] for name in FEATURES} for at, row in enumerate(probes)]


@dataclass(frozen=True)
class Input:
    """The table `input`: each column's name and kind, and its rows."""

    kinds: dict[str, str]
    cells: list[list[Any]]

    def definition(self, number: str, date: str) -> str:
        types = {"number": number, "date": date, "text": "text"}
        return ", ".join('"' + name.replace('"', '""') + f'" {types[kind]}' for name, kind in self.kinds.items())


def as_input(rows: Rows, typed: bool) -> Input:
    kinds = {name: TYPES.get(name, "text") if typed else "text" for name in rows[0]}
    parsers: dict[str, Callable[[str], Any]] = {"number": float, "date": datetime.fromisoformat, "text": str}
    cells = [
        [None if typed and row[name] in ("", "?") else parsers[kind](row[name]) for name, kind in kinds.items()]
        for row in rows
    ]
    return Input(kinds, cells)


Answer = tuple[list[str], list[Any]]


def run_embedded(database: Any, query: str, table: Input) -> Answer:
    database.execute(f"CREATE TABLE input ({table.definition('double', 'timestamp')})")
    cells = [[str(cell) if isinstance(cell, datetime) else cell for cell in row] for row in table.cells]
    marks = ", ".join([f"({', '.join('?' * len(table.kinds))})"] * len(cells))
    database.execute(f"INSERT INTO input VALUES {marks}", [cell for row in cells for cell in row])
    result = database.execute(query)
    return [column[0] for column in result.description], result.fetchall()


def run_sqlite(query: str, table: Input) -> Answer:
    return run_embedded(sqlite3.connect(":memory:"), query, table)


def run_duckdb(query: str, table: Input) -> Answer:
    import duckdb

    return run_embedded(duckdb.connect(config={"threads": 1}), query, table)


def run_postgres(query: str, table: Input) -> Answer:
    data = io.StringIO()
    csv.writer(data, lineterminator="\n").writerows(
        [["\\N" if cell is None else cell for cell in row] for row in table.cells]
    )
    script = (
        f"SET jit = off; CREATE TEMP TABLE input ({table.definition('float8', 'timestamp')});\n"
        f"COPY input FROM STDIN (FORMAT csv, NULL '\\N');\n{data.getvalue()}\\.\n{query};\n"
    )
    command = ["psql", "--no-psqlrc", "--quiet", "--csv", "--set", "ON_ERROR_STOP=1"]
    result = subprocess.run(command, input=script, capture_output=True, encoding="utf-8", check=False)
    require(result.returncode == 0, result.stderr[:500])
    header, *rows = csv.reader(io.StringIO(result.stdout))
    return header, [[cell or None for cell in row] for row in rows]


@cache
def spark_session() -> Any:
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    builder = builder.config("spark.sql.codegen.wholeStage", "false")
    return builder.config("spark.driver.memory", "2g").config("spark.sql.session.timeZone", "UTC").getOrCreate()


def run_spark(query: str, table: Input) -> Answer:
    from pyspark.sql import types

    known = {"number": types.DoubleType(), "date": types.TimestampType(), "text": types.StringType()}
    schema = types.StructType([types.StructField(name, known[kind]) for name, kind in table.kinds.items()])
    cells = [[cell.replace(tzinfo=UTC) if isinstance(cell, datetime) else cell for cell in row] for row in table.cells]
    spark_session().createDataFrame(cells, schema).createOrReplaceTempView("input")
    result = spark_session().sql(query)
    return result.columns, result.collect()


SQL_ENGINES = {"sqlite": run_sqlite, "duckdb": run_duckdb, "postgres": run_postgres, "spark": run_spark}


def largest_gap(ours: Rows, theirs: list[dict[str, Any]], names: list[str], is_class: bool) -> float:
    gap = 0.0
    for own, other in zip(ours, theirs, strict=True):
        for name in names:
            if own[name] == "" or other[name] is None or (is_class and name == "prediction"):
                require(
                    own[name] == (other[name] or ""), f"row {own['id']}: {name} is {other[name]!r}, not {own[name]!r}"
                )
            else:
                gap = max(gap, abs(float(other[name]) / float(own[name]) - 1))
    return gap


def check_sql(engine: str, path: Path, model: dict[str, Any], rows: Rows, ours: Rows) -> float:
    query = boostlab("export", path, "--format", "sql", "--dialect", engine)
    gaps = []
    for typed in [True] if model["roundsInUse"] > 1000 else [True, False]:
        header, found = SQL_ENGINES[engine](query, as_input(rows, typed))
        require(header == list(ours[0]), f"the columns are {header}")
        theirs = sorted((dict(zip(header, row, strict=True)) for row in found), key=lambda row: int(row["id"]))
        gaps.append(largest_gap(ours, theirs, header[len(rows[0]) :], bool(model["classes"])))
    require(max(gaps) <= SQL_TOLERANCE, f"the relative gap is {max(gaps):.1e}")
    return max(gaps)


def check_xgboost(path: Path, model: dict[str, Any], rows: Rows, ours: Rows) -> float:
    import numpy
    import pandas
    import xgboost

    booster = xgboost.Booster(params={"nthread": 1})
    booster.load_model(bytearray(boostlab("export", path, "--format", "xgboost"), "utf-8"))
    levels = json.loads(booster.attr("boostlab"))["levels"]
    cells = pandas.DataFrame(rows).replace({"": None, "?": None, "-200": None})
    when = pandas.to_datetime(cells["when"])
    columns = {f"when ({part})": getattr(when.dt, part) for part in ("year", "month", "day", "hour")}
    columns |= {
        "when": (when - pandas.Timestamp(0)).dt.total_seconds() * 1000,
        "when (weekday)": when.dt.day_of_week + 1,
    }
    columns |= {"size _m²_; --": cells[SIZE], "sensor": cells["sensor"], "rooms": cells["rooms"]}
    cells["zip"] = cells["zip"].str.zfill(5)
    cells["paid"] = cells["paid"].str[0].str.lower().map({"y": "yes", "t": "yes", "n": "no", "f": "no"})
    for name, known in levels.items():
        codes = {str(level).lower(): code for code, level in enumerate(known)}
        columns[name] = cells[name].str.strip().str.lower().map(codes)
    values = numpy.column_stack([columns[name].to_numpy(float, na_value=numpy.nan) for name in booster.feature_names])
    names, types = booster.feature_names, booster.feature_types
    matrix = xgboost.DMatrix(values, feature_names=names, feature_types=types, enable_categorical=True)
    predicted = booster.predict(matrix).reshape(len(rows), -1)
    outputs = ([f"probability_{label}" for label in model["classes"]] or ["prediction"])[-predicted.shape[1] :]
    scored = [at for at, row in enumerate(ours) if row["prediction"]]
    theirs = [dict(zip(outputs, predicted[at], strict=True)) for at in scored]
    gap = largest_gap([ours[at] for at in scored], theirs, outputs, False)
    require(gap <= XGBOOST_TOLERANCE, f"the relative gap is {gap:.1e}")
    return gap


@cache
def probed(path: Path, beside: bool) -> tuple[Rows, Rows]:
    rows = probe_rows(training_rows(), json.loads(path.read_text(encoding="utf-8"))["model"], beside)
    return rows, parse_csv(boostlab("predict", path, write_csv(path.with_suffix(".csv"), rows)))


def check_snippet(folder: Path) -> str:
    """Runs the manual's Python for XGBoost as it is printed, on a sample with blanks and categories."""
    data = shutil.copy(SAMPLES / "credit.csv", folder / "new.csv")
    boostlab("train", data, "--target", "Status", "--categorical", "Time", "--out", folder / "credit.json")
    boostlab("export", folder / "credit.json", "--format", "xgboost", "--out", folder / "xgb.json")
    ours = parse_csv(boostlab("predict", folder / "credit.json", data))
    theirs = [{"probability_bad": value} for value in run_snippet("XGBoost", folder)["prediction"]]
    gap = largest_gap(ours, theirs, ["probability_bad"], False)
    require(gap <= XGBOOST_TOLERANCE, f"the manual's snippet has a relative gap of {gap:.1e}")
    return f"ok the manual's snippet on xgboost: largest relative gap {gap:.1e}"


def check(engine: str, name: str, folder: Path) -> str:
    path = folder / f"{name}.json"
    if not path.exists():
        target, flags = CASES[name]
        dropped = ",".join({"amount", "visits", "sold", "band"} - {target})
        usual = ["--drop", dropped, "--missing=-200", *shlex.split(sets("rounds=30 validation=0"))]
        boostlab("train", folder / "train.csv", "--target", target, *usual, *shlex.split(flags), "--out", path)
    model = json.loads(path.read_text(encoding="utf-8"))["model"]
    if engine == "xgboost" and name == "formulas":
        notes = json.loads(
            json.loads(boostlab("export", path, "--format", "xgboost"))["learner"]["attributes"]["boostlab"]
        )
        require(notes["formulas"] == FORMULAS, "the formulas are not named")
        return "the formulas are named as inputs"
    if engine == "xgboost" and name in XGBOOST_REFUSES:
        try:
            boostlab("export", path, "--format", "xgboost")
        except Mismatch as refusal:
            require(XGBOOST_REFUSES[name] in str(refusal), str(refusal))
            return "refused by name"
        raise Mismatch("it was not refused")
    # XGBoost reads float32, in which the double beside a threshold is the threshold.
    rows, ours = probed(path, beside=engine != "xgboost")
    gap = check_xgboost(path, model, rows, ours) if engine == "xgboost" else check_sql(engine, path, model, rows, ours)
    return f"{len(rows)} rows, {model['roundsInUse']} rounds, largest relative gap {gap:.1e}"


def main(engines: str, *names: str) -> None:
    failed = []
    with tempfile.TemporaryDirectory() as temporary:
        write_csv(Path(temporary) / "train.csv", training_rows())
        for name in names or CASES:
            for engine in engines.split(","):
                try:
                    print(f"ok {name} on {engine}: {check(engine, name, Path(temporary))}", flush=True)
                except Exception as error:
                    print(f"FAILED {name} on {engine}: {str(error)[:500]}", flush=True)
                    failed.append(f"{name} on {engine}")
        if "xgboost" in engines:
            print(check_snippet(Path(temporary)))
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
