"""Edge lists: one edge a row, below any titles and a header."""

import re
from collections.abc import Iterator
from unicodedata import normalize

from proofkit.errors import InputError
from proofkit.exact.numbers import quote
from proofkit.solve.graph import counted
from proofkit.solve.readers.listing import (
    NO_WEIGHT,
    Dialect,
    Listing,
    error_at,
    is_natural,
)
from proofkit.solve.readers.table import BLANKS, DELIMITER_NAMES, Row, Table, read_table
from proofkit.solve.readers.weights import looks_numeric

MAX_TITLE_ROWS = 10

_NODE = r"(node|vertex|id|name|user|protein|gene|actor)"
_SOURCE = re.compile(rf"(source|src|from|origin|start){_NODE}*|{_NODE}+[1a]|[ui]|v1")
_TARGET = re.compile(rf"(target|tgt|dst|dest|destination|to|end){_NODE}*|{_NODE}+[2b]|[vj]|v2")
_WEIGHTS = [re.compile(r"(edge)?weights?|w"), re.compile(r"value|sign|rating|score|strength|count")]
_NO_WEIGHT = re.compile(r".*(time|date|year).*|ts|(edge)?(id|type|label|key)")
_ROW_NUMBER = re.compile(r"|index|id|edgeid|unnamed0")
_NETWORKX_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w+\()?([^,})]*)""")


def read_edge_list(text: str, dialect: Dialect) -> Listing:
    table = read_table(text, dialect.delimiter)
    skipped = _rows_above_edges(table.rows) if dialect.skip_rows is None else dialect.skip_rows
    above, rows = table.rows[:skipped], table.rows[skipped:]
    listing = Listing()
    if not rows:
        return listing
    header = above[-1].fields if above and _is_header(above[-1], rows, table) else []
    source, target = _node_columns(header)
    weight = _weight_column(header, rows, max(source, target) + 1, dialect.weight)
    if weight in (source, target):
        raise InputError(f"column {weight + 1} holds nodes, so it cannot hold the weights")
    _require_aligned(rows, header, weight, table.delimiter)
    for line, fields in rows:
        ends = _cell(fields, source), _cell(fields, target)
        if ends[0] is None or ends[1] is None:
            found = quote(table.delimiter.join(fields))
            raise error_at(line, f"expected two nodes {_separated(table)}, found {found}")
        listing.add_edge(line, ends[0], ends[1], _weight_text(_cell(fields, weight)))

    notes = listing.notes
    notes.append(f"columns are {_separated(table)}")
    if table.comments:
        notes.append(f"{counted(table.comments, 'comment line')} skipped")
    for line, fields in above[:MAX_TITLE_ROWS]:
        role = "the header" if fields is header else "a title"
        notes.append(f"line {line} taken as {role}: {quote(table.delimiter.join(fields))}")
    if dialect.skip_rows is None and not above and _may_be_header(rows):
        notes.append(f"line {rows[0].line} taken as an edge; if it is a header, pass --skip-rows 1")
    if weight is not None:
        notes.append(f"weights are in column {weight + 1}")
    if unused := max(len(row.fields) for row in rows) - len({source, target, weight} - {None}):
        notes.append(f"{counted(unused, 'other column')} ignored")
    notes += _doubts_about_names(listing)
    return listing


def _doubts_about_names(listing: Listing) -> Iterator[str]:
    """Names are never changed, but 7 beside 7.0, or NaN among numbers, is seldom meant."""
    names = dict.fromkeys(name for edge in listing.edges for name in (edge.source, edge.target))
    spellings: dict[str, str] = {}
    for name in names:
        key = re.sub(r"^0*([0-9]{1,18})(\.0+)?$", r"\1", normalize("NFKC", name[:100])) + name[100:]
        if spellings.setdefault(key, name) != name:
            yield f"{quote(spellings[key])} and {quote(name)} are taken as different nodes"
            break
    words = [name for name in names if not is_natural(name)]
    if 0 < 4 * len(words) < len(names):
        yield f"most nodes are whole numbers, but {quote(words[0])} is taken as a node too"


def _separated(table: Table) -> str:
    return f"separated by {DELIMITER_NAMES.get(table.delimiter, quote(table.delimiter))}"


def _cell(fields: list[str], column: int | None) -> str | None:
    return (fields[column] or None) if column is not None and column < len(fields) else None


def _weight_text(cell: str | None) -> str | None:
    if cell is None or not cell.startswith("{"):
        return cell
    match = _NETWORKX_WEIGHT.search(cell)
    return match[1] if match else None


def _find(pattern: re.Pattern[str], header: list[str]) -> int | None:
    keys = (re.sub(r"[\W_]", "", name[:100].lower()) for name in header)
    return next((column for column, key in enumerate(keys) if pattern.fullmatch(key)), None)


def _recurs(names: list[str], rows: list[Row]) -> bool:
    wanted = set(names)
    return any(not wanted.isdisjoint(row.fields[:2]) for row in rows)


def _rows_above_edges(rows: list[Row]) -> int:
    """Count the titles and the header: leading rows that are unlike the rows below."""
    for index, (_, fields) in enumerate(rows[:MAX_TITLE_ROWS]):
        columns = _find(_SOURCE, fields), _find(_TARGET, fields)
        if None not in columns and not any(map(looks_numeric, fields)):
            names = [fields[column] for column in columns if column is not None]
            if not _recurs(names, rows[index + 1 :]) and (index == 0 or len(names[0]) > 2):
                return index + 1
    body = rows[min(MAX_TITLE_ROWS, len(rows) // 2) :]
    numbered = all(is_natural(name) for row in body for name in row.fields[:2])
    weighted = all(looks_numeric(_cell(row.fields, 2) or "") for row in body)
    width = max((len(row.fields) for row in body), default=0)
    for index, (_, fields) in enumerate(rows[: len(rows) - len(body)]):
        if len(fields) < 2:
            continue
        unlike = (
            (numbered and not any(map(is_natural, fields[:2])))
            or (weighted and not looks_numeric(_cell(fields, 2) or ""))
            or len(fields) > width == 2
        )
        if not unlike or _recurs(fields[:2], rows[index + 1 :]):
            return index
    return len(rows) - len(body)


def _is_header(row: Row, rows: list[Row], table: Table) -> bool:
    """Whether the row names the columns. With blanks between them, a title has columns too."""
    if table.delimiter == BLANKS:
        return len(row.fields) == max(len(row.fields) for row in rows)
    return len(row.fields) > 1


def _may_be_header(rows: list[Row]) -> bool:
    first = rows[0].fields
    return len(rows) > 1 and not any(map(looks_numeric, first)) and not _recurs(first[:2], rows[1:])


def _node_columns(header: list[str]) -> tuple[int, int]:
    source, target = _find(_SOURCE, header), _find(_TARGET, header)
    if source is not None and target is not None:
        return source, target
    numbered = len(header) > 2 and _find(_ROW_NUMBER, header[:2]) == 0
    return (1, 2) if numbered and header[0] != header[1] else (0, 1)


def _weight_column(header: list[str], rows: list[Row], usual: int, asked: str | None) -> int | None:
    if asked == NO_WEIGHT:
        return None
    if asked is not None:
        names = [name.lower() for name in header]
        if asked.lower() in names:
            return names.index(asked.lower())
        if is_natural(asked) and 1 <= int(asked) <= max(len(row.fields) for row in rows):
            return int(asked) - 1
        raise InputError(f"there is no column {quote(asked)} to take the weights from")
    for pattern in _WEIGHTS:
        column = _find(pattern, header)
        if column is not None and column not in _node_columns(header):
            return column
    if _find(_NO_WEIGHT, header[usual : usual + 1]) is not None:
        return None
    cells = (_weight_text(_cell(row.fields, usual)) for row in rows)
    return usual if any(looks_numeric(cell) for cell in cells if cell) else None


def _require_aligned(
    rows: list[Row], header: list[str], weight: int | None, delimiter: str
) -> None:
    """Refuse a row that a stray delimiter, in a name or in a number, has made too long."""
    if delimiter == BLANKS and weight is None:
        width, fix = min(len(row.fields) for row in rows), "quote names that contain spaces"
    elif delimiter == "," and (header or weight is not None):
        full = (len(row.fields) for row in rows if len(row.fields) > 2)
        width, fix = (
            len(header) or min(full, default=0),
            "quote names and numbers that contain commas",
        )
    else:
        return
    for line, fields in rows:
        if len(fields) > width >= 2:
            raise error_at(line, f"found {len(fields)} columns where {width} are expected; {fix}")
