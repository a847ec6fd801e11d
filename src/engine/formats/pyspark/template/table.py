INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u2060\ufeff]")


def tidy(text: str) -> str:
    text = unicodedata.normalize("NFC", " ".join(INVISIBLE.sub("", text).split()))
    return re.sub(r'^="([^"]*)"$', r"\1", text)


def label_key(text: str) -> str:
    """Equal for two spellings of one label, such as "Yes" and "yes.", or "1" and "1.0"."""
    key = unicodedata.normalize("NFKC", tidy(text)).lower()
    return re.sub(r"([^.\s])\.$", r"\1", re.sub(r"^(-?\d+)\.0+$", r"\1", key))


def position_of(column: str, names: list[str]) -> int | None:
    """The exact name, or else the only one that differs just in spelling."""
    if column in names:
        return names.index(column)
    wanted, *keys = (re.sub(r"[\s_.-]+", "", label_key(name)) for name in [column, *names])
    return keys.index(wanted) if keys.count(wanted) == 1 else None


def free_names(wanted: list[str]) -> list[str]:
    """Numbers the repeats."""
    names: list[str] = []
    for name in wanted:
        candidates = (f"{name}_{copy}" if copy > 1 else name for copy in itertools.count(1))
        names.append(next(free for free in candidates if free not in names and (free == name or free not in wanted)))
    return names


class Table(NamedTuple):
    """A file as written. `frame` has each record's texts in `cells`, and a rising number in `row`."""

    path: str
    names: list[str]
    frame: DataFrame

    def cell(self, column: str) -> Column:
        return F.col("cells")[position_of(column, self.names)]

    def cells(self, columns: list[str]) -> Column:
        return F.array(*map(self.cell, columns))


def numbered(frame: DataFrame, cells: Column) -> DataFrame:
    return frame.select(F.monotonically_increasing_id().alias("row"), cells.alias("cells"))


def quoted_name(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def read_parquet(spark: SparkSession, path: str) -> Table:
    frame = spark.read.parquet(path)
    columns = [F.col(quoted_name(name)).cast("double" if kind == "float" else kind) for name, kind in frame.dtypes]
    cells = F.array(*(column.cast("string") for column in columns))
    return Table(path, [tidy(name) for name in frame.columns], numbered(frame, cells))


def read_table(spark: SparkSession, path: str, needed: list[str]) -> Table:
    """Reads a file, or a folder of them. Columns are matched by name, in any order."""
    try:
        start = spark.read.text(path).limit(1).select(F.col("value").cast("binary").substr(1, 4)).first()
    except AnalysisException:
        sys.exit(f"Cannot read {path}: there is no such file or folder. Check the path.")
    if start is None:
        sys.exit(f"{path} is empty.")
    if start[0] == b"PK\x03\x04":
        sys.exit(f"Spark reads neither workbooks nor zip archives. Save or unpack {path} as CSV, and name that file.")
    table = read_parquet(spark, path) if start[0] == b"PAR1" else read_text(spark, path, needed)
    absent = [column for column in needed if position_of(column, table.names) is None]
    if absent:
        sys.exit(f"{path} lacks the columns {absent}. Check its header, and the reading options in this job.")
    return table
