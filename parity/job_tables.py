"""Variants of the app's samples, for the round trip and the ONNX check. Each function writes one file into a folder."""

import csv
import gzip
import random
from datetime import datetime, timedelta
from pathlib import Path

from command import SAMPLES, Rows, read_csv, write_csv

AWKWARD_NAMES = {
    "Status": 'the "status".',
    "Seniority": "years.in `job`",
    "Home": "home's kind",
    "Time": "features",
    "Age": "年齢 (years)",
    "Marital": '"""); raise SystemExit(7) #',
    "Records": "back\\slash {0} %s",
    "Job": "label",
    "Expenses": "a.b",
    "Income": "a b",
    "Assets": "A,B",
    "Debt": "=1+1",
    "Amount": "__proto__",
    "Price": "…",
}


def credit(count: int = 1500) -> Rows:
    return read_csv(SAMPLES / "credit.csv")[:count]


def awkward(folder: Path) -> Path:
    """Names that Spark or Python could misread; levels with quotes, commas, line breaks and a formula."""
    levels = {"rent": 'rent, "cheap"', "owner": "own\nhome", "parents": "=parents"}
    rows = [row | {"Home": levels.get(row["Home"], row["Home"])} for row in credit()]
    return write_csv(folder / "awkward.csv", [{AWKWARD_NAMES[name]: row[name] for name in row} for row in rows])


def awkward_new(folder: Path) -> Path:
    """Later rows, without the target: columns in another order, an extra one, other spellings and unseen levels."""
    rows = read_csv(SAMPLES / "credit.csv")[3000:3300]
    for at, row in enumerate(rows):
        row["Job"] = [row["Job"], row["Job"].upper(), "astronaut", ""][at % 4]
    named = [{AWKWARD_NAMES[name]: row[name] for name in reversed(row) if name != "Status"} for row in rows]
    return write_csv(folder / "new.csv", [{"id": f"{at:05}"} | row for at, row in enumerate(named)])


def dated_claims() -> list[tuple[datetime, dict[str, str]]]:
    """The claims, with a moment whose calendar parts move the loss."""
    draw = random.Random(1)
    dated = []
    for row in read_csv(SAMPLES / "claims.csv"):
        moment = datetime(1968, 1, 1) + timedelta(minutes=draw.randrange(4 * 366 * 24 * 60))
        extra = 3000 * (moment.weekday() > 4) + 200 * moment.month + 60 * moment.day + 90 * moment.hour
        dated.append((moment, row | {"loss": str(int(row["loss"]) + extra + 700 * (moment.year - 1968))}))
    return dated


def dated(folder: Path) -> Path:
    rows = [
        row | {"reported": "" if at % 40 == 7 else moment.isoformat(), "exposure": str(1 + at % 3 / 2)}
        for at, (moment, row) in enumerate(dated_claims())
    ]
    return write_csv(folder / "dated.csv", rows)


SPELLINGS = [
    *["2024/1/31 下午 3:00", "2024/1/31 上午 3:00", "Thu Feb 01 10:00:00 UTC 2024", "02FEB2024:10:00:00"],
    *["03-FEB-24 10.00.00.250000 PM", "Sun Feb 04 2024 10:00:00 GMT+0100 (Central European Time)"],
    *["25.02.2024 10:00 Uhr", "2024-02-06 10:00 PST", "2024-02-07T10:00:00.123456-03:30", "２０２４年２月８日"],
    *["2024. 2. 9. 오후 12:30", "Mar-24", "April 2nd, 1968", "3 de março de 2024", "15 août 24", "05/06/2024", ""],
]


def spelled_dates(folder: Path) -> Path:
    """Each spelling has a target of its own, so a tree cuts between any two of their moments."""
    rows = [{"when": cell, "y": str(at + 0.5)} for at, cell in enumerate(SPELLINGS)]
    return write_csv(folder / "spelled.csv", rows * 3)


def european(folder: Path) -> Path:
    """Windows-1252, semicolons, decimal commas, currency, title rows, markers, day-first dates, a total and a note."""
    regions = {"east": "Côte d’Azur", "west": "Thüringen"}
    records = [["Schäden 2024"], ["Stand:", "31.12.2024"], []]
    records.append(["Tempo", "Wert", "Verletzt", "Région", "Gemeldet", "Anteil", "Schaden"])
    total = 0.0
    for at, (moment, row) in enumerate(dated_claims()):
        speed = "k.A." if at % 17 == 3 else "-999" if at % 19 == 5 else f"{int(row['speed']) / 4}".replace(".", ",")
        value = f"{int(row['car_value']):,} €".replace(",", ".")
        region = "-" if at % 23 == 1 else regions.get(row["region"], row["region"])
        injury = row["injury"].upper() if at % 5 == 0 else f" {row['injury']}"
        share = f"({row['years_insured']},5%)" if at % 2 else f"{row['driver_age']}%"
        loss = int(row["loss"]) / 8
        total += loss
        records.append([speed, value, injury, region, f"{moment:%d.%m.%Y}", share, str(loss).replace(".", ",")])
    records += [["Total", "", "", "", "", "", str(total).replace(".", ",")], [], ["Quelle: simuliert"]]
    path = folder / "european.csv"
    with path.open("w", newline="", encoding="cp1252") as file:
        csv.writer(file, delimiter=";").writerows(records)
    return path


def japanese(folder: Path, encoding: str) -> Path:
    words = {"good": "良い", "bad": "悪い", "rent": "賃貸", "owner": "持ち家", "fixed": "正社員", "married": "既婚"}
    rows = credit(800)
    header = [{"Status": "評価", "Home": "住居", "Job": "職業"}.get(name, name) for name in rows[0]]
    lines = [header, *([words.get(cell, cell) for cell in row.values()] for row in rows)]
    path = folder / f"{encoding}.tsv"
    path.write_bytes("".join("\t".join(line) + "\r\n" for line in lines).encode(encoding))
    return path


def headerless(folder: Path) -> Path:
    """Gzipped, with runs of spaces between the cells."""
    text = "".join("  ".join(cell or "?" for cell in row.values()) + "\n" for row in credit(800))
    path = folder / "headerless.txt.gz"
    path.write_bytes(gzip.compress(text.encode()))
    return path


def narrow_gaps(folder: Path) -> Path:
    """Neighbouring values that are one and the same float32."""
    draw = random.Random(2)
    steps = [(draw.randrange(12), draw.randrange(12)) for _ in range(600)]
    rows = [
        {"day": str(120180100 + day), "near": repr(1 + near * 2**-40), "y": str(10 + day * day + 30 * (near % 2))}
        for day, near in steps
    ]
    return write_csv(folder / "narrow.csv", rows)
