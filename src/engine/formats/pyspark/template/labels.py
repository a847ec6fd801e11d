ALWAYS_MISSING = r"|\?+|[nN]/[aA]|NULL|null|\(null\)|NaN|nan|NaT|<NA>|\\N|#(N/A|NA|NV|DIV/0!|VALUE!|REF!|NAME\?|NUM!)"
YES = {"true", "yes", "y", "t", "1", "wahr", "ja", "vrai", "oui"}
NO = {"false", "no", "n", "f", "0", "falsch", "nein", "faux", "non"}


def is_missing(column: str, label: str) -> bool:
    marked = label.lower() in MISSING_MARKERS or label in MISSING_LABELS.get(column, [])
    return marked or bool(re.fullmatch(ALWAYS_MISSING, label))


def count_values(frame: DataFrame, names: list[str], texts: Column) -> dict[str, Counter[str]]:
    """How often each text occurs, in one pass. `texts` is an array with an entry for each name."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in names}
    if names:
        pairs = frame.select(F.posexplode(texts)).dropna()
        for position, text, count in pairs.groupBy("pos", "col").count().collect():
            counts[names[position]][text] = count
    return counts


def level_of_spellings(column: str, spellings: Counter[str], known: list[str]) -> dict[str, str | None]:
    """Spellings that differ only in case or padding are one level: a known one, or else the commonest spelling."""
    labels: Counter[str] = Counter()
    for spelling, count in spellings.items():
        if not is_missing(column, tidy(spelling)):
            labels[tidy(spelling)] += count
    keys = {label: label if column in AS_WRITTEN else label_key(label) for label in [*known, *labels]}
    found = {keys[label] for label in labels}
    if found <= YES | NO and found & YES and found & NO and any(len(key) > 1 for key in found):
        keys = {label: str(key in YES) if key in YES | NO else key for label, key in keys.items()}
    levels: dict[str, str] = {}
    for label in [*known, *sorted(labels, key=lambda label: (-labels[label], label))]:
        levels.setdefault(keys[label], label)
    return {spelling: levels[keys[tidy(spelling)]] if tidy(spelling) in labels else None for spelling in spellings}


def labels_in(table: Table, columns: list[str], known: dict[str, list[str]]) -> dict[str, Column]:
    """The columns as clean labels. The levels of a column that `known` lacks are added to it."""
    cells = {column: F.trim(table.cell(column)) for column in columns}
    for column, spellings in count_values(table.frame, columns, F.array(*cells.values())).items():
        levels = level_of_spellings(column, spellings, known.get(column, []))
        known.setdefault(column, sorted({level for level in levels.values() if level is not None}))
        if repairs := {spelling: level for spelling, level in levels.items() if level != spelling}:
            lookup = F.from_json(F.lit(json.dumps(repairs)), "map<string, string>")
            cell = cells[column]
            cells[column] = F.when(F.array_contains(F.map_keys(lookup), cell), lookup[cell]).otherwise(cell)
    return cells
