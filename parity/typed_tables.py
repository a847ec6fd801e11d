"""Writes seeded random tables with pandas, pyarrow and openpyxl, and the values that they hold.

    python parity/typed_tables.py             rewrites src/engine/data/table/fixtures/writers.zip
    python parity/typed_tables.py 50 OUT.zip  writes more tables; check them with
                                              WRITERS_ZIP=OUT.zip npx vitest run src/engine/data/table/writers

The files of one folder all hold the table of its expected.json. Dates are in milliseconds, durations in seconds.
"""

import io
import json
import sys
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pandas as pd
from command import ROOT
from openpyxl.utils.datetime import CALENDAR_MAC_1904

FIXTURE = ROOT / "src/engine/data/table/fixtures/writers.zip"
ROWS = 40
WORDS = ["red", "Zoë", "a,b", 'say "hi"', "x < y & z", "東京"]
FREQUENCIES = ["D", "B", "W-SUN", "W-WED", "M", "Q-DEC", "Q-MAR", "Y-DEC", "Y-JUN", "h", "min", "s"]

# A column's type in Boostlab, and its values.
Columns = dict[str, tuple[str, Any]]
Files = dict[str, bytes]


def random_columns(random: np.random.Generator) -> Columns:
    def whole(low: int, high: int) -> Any:
        return random.integers(low, high, ROWS)

    def gappy(values: Any) -> Any:
        return pd.Series(values).mask(random.random(ROWS) < 0.1)

    unit = random.choice(["s", "ms", "us", "ns"])
    columns = {
        "amount": ("number", gappy(whole(-(10**9), 10**9) / 10 ** whole(0, 7))),
        "count": ("number", whole(-50, 50)),
        "price": ("number", [Decimal(int(cents)).scaleb(-2) for cents in whole(-(10**8), 10**8)]),
        "word": ("category", gappy(random.choice(WORDS, ROWS)).astype("category")),
        "zip": ("category", random.choice(["00501", "01101", "90210"], ROWS)),
        "account": ("category", [str(10**18 + int(last)) for last in whole(0, 4)]),
        "day": ("date", gappy(pd.to_datetime(whole(-9000, 20000), unit="D"))),
        "moment": ("date", gappy(pd.to_datetime(whole(0, 2 * 10**9), unit="s").as_unit(unit))),
        "span": ("duration", gappy(pd.to_timedelta(whole(-(10**5), 10**6), unit="s").as_unit(unit))),
    }
    names = list(columns)
    return {names[at]: columns[names[at]] for at in random.permutation(len(names))} | {
        "y": ("number", random.normal(size=ROWS).round(4))
    }


def written(write: Callable[[io.BytesIO], object]) -> bytes:
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def workbook(frame: pd.DataFrame, iso_dates: bool, from_1904: bool) -> bytes:
    book = openpyxl.Workbook(iso_dates=iso_dates)
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.append(list(frame.columns))
    for row in frame.itertuples(index=False):
        book.active.append([None if pd.isna(value) else value for value in row])
    return written(book.save)


def meant(kind: str, value: Any) -> str | float | None:
    if isinstance(value, pd.Period):
        value = value.start_time
    if pd.isna(value):
        return None
    if kind == "date":
        return round(value.timestamp() * 1000)
    if kind == "duration":
        return value.total_seconds()
    return float(value) if kind == "number" else str(value)


def expected(columns: Columns) -> bytes:
    table = [
        {"name": name, "type": kind, "values": [meant(kind, value) for value in values]}
        for name, (kind, values) in columns.items()
    ]
    return json.dumps(table).encode()


def frame_of(columns: Columns) -> pd.DataFrame:
    return pd.DataFrame({name: values for name, (_, values) in columns.items()})


def in_every_format(seed: int) -> Files:
    columns = random_columns(np.random.default_rng(seed))
    frame = frame_of(columns)
    as_decimals = frame.assign(account=frame["account"].map(Decimal))
    compression = ["snappy", "zstd", "gzip", None][seed % 4]
    return {
        "expected.json": expected(columns),
        "table.csv": frame.to_csv(index=False).encode(),
        "table.jsonl": frame.to_json(orient="records", lines=True, date_format="iso").encode(),
        "table.parquet": as_decimals.to_parquet(compression=compression, row_group_size=15 + seed),
        "table.xlsx": workbook(frame, iso_dates=False, from_1904=seed % 2 == 1),
        "iso.xlsx": workbook(frame.assign(span=frame["span"].astype(str)), iso_dates=True, from_1904=False),
    }


def parquet_only() -> Files:
    """What only Parquet can declare."""
    columns: Columns = {
        frequency: ("date", pd.period_range("1969-12-25", periods=12, freq=frequency)) for frequency in FREQUENCIES
    }
    columns["code"] = ("category", pd.Categorical(["250.0", "250.00", "null", "Aa", "aa", None] * 2))
    columns["grade"] = ("category", pd.Categorical([1, 2, 3] * 4))
    columns["large"] = ("number", np.arange(12) * 1e15 + 0.0)
    columns["__index_level_0__"] = ("number", [3, 1, 4, 1, 5, 9] * 2)
    frame = frame_of(columns).set_index("__index_level_0__").rename_axis(None)
    return {"expected.json": expected(columns), "table.parquet": frame.to_parquet()}


def two_levels() -> Files:
    """A grouped frame, with two rows of column names and two levels of index."""
    random = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"region": random.choice(["north", "south"], 200), "shop": random.choice(list("abcde"), 200)}
        | {name: random.integers(0, 99, 200) for name in ("sales", "items")}
    )
    frame = rows.groupby(["region", "shop"]).agg({"sales": ["min", "max"], "items": ["sum"]})
    columns: Columns = {name: ("category", frame.index.get_level_values(name)) for name in frame.index.names}
    columns |= {" ".join(name): ("number", frame[name]) for name in frame.columns}
    return {
        "expected.json": expected(columns),
        "table.csv": frame.to_csv().encode(),
        "table.xlsx": written(frame.to_excel),
    }


def folders(count: int) -> Iterator[tuple[str, Files]]:
    yield "declared", parquet_only()
    yield "two-levels", two_levels()
    for seed in range(count):
        yield f"random-{seed}", in_every_format(seed)


def main() -> None:
    count, path = (int(sys.argv[1]), Path(sys.argv[2])) if len(sys.argv) > 2 else (3, FIXTURE)
    with zipfile.ZipFile(path, "w") as archive:
        for folder, files in folders(count):
            for name, content in files.items():
                archive.writestr(zipfile.ZipInfo(f"{folder}/{name}"), content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main()
