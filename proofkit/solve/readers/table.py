"""Split the lines of an edge list into fields, whatever separates them."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from proofkit.errors import InputError
from proofkit.exact.numbers import quote
from proofkit.solve.graph import require_edge_count
from proofkit.solve.readers.listing import COMMENT_MARKS, content_lines, error_at, raw_lines

BLANKS = " "
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "spaces"}
SAMPLE_LINES = 200

_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.{0,1000}\}$)|(\S+)')
_BLANKS_AND_DECIMAL_COMMA = re.compile(r"[^\s,]+ +[^\s,]+( +[-+−]?[\d.]+(,\d+)?([eE][-+]?\d+)?)+")
_TWO_NUMBERS = re.compile(r"(\d+\t)?\d+ +[-+]?\d")


class Row(NamedTuple):
    line: int
    fields: list[str]


class Table(NamedTuple):
    rows: list[Row]
    delimiter: str
    comments: int


def split_words(text: str) -> list[str]:
    """Split at blanks, except inside double quotes or a closing {dictionary}."""
    if '"' not in text and not text.endswith("}"):
        return text.split()
    return ["".join(groups) for groups in _WORD.findall(text)]


def read_table(text: str, delimiter: str | None) -> Table:
    """The rows that hold anything, with empty fields trimmed from their ends."""
    declared = re.match(r'"?sep=(.)"?(?=\n)', text)  # Excel's own first line
    if declared:
        text = text[declared.end() :]
    delimiter = delimiter or (declared[1] if declared else _guess_delimiter(text))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"{quote(delimiter)} cannot be the delimiter; it is one plain character")
    lines = raw_lines(text)
    rows: list[Row] = []
    comments = 0
    for number, line in lines:
        if line.lstrip().startswith(COMMENT_MARKS):
            comments += 1
            continue
        if delimiter == BLANKS:
            fields = split_words(re.sub(r"\s#\s.*", "", line).strip())
        elif '"' in line:
            # A quoted field may hold line breaks, so the reader takes further lines as it needs.
            fields = _split_quoted(number, line, lines, delimiter)
        else:
            fields = [field.strip() for field in line.split(delimiter)]
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            require_edge_count(len(rows) // 2 - SAMPLE_LINES)
            rows.append(Row(number, fields))
    return Table(rows, delimiter, comments)


def _split_quoted(
    number: int, line: str, rest: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    def continued() -> Iterator[str]:
        yield line
        for _, following in rest:
            yield following
        raise error_at(number, "a quotation mark is never closed")

    try:
        fields = next(csv.reader(continued(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise error_at(number, f"{error}; is a quotation mark left open?") from None
    return [field.strip() for field in fields]


def _guess_delimiter(text: str) -> str:
    """The first delimiter that splits most lines, where it is not part of a name or a number."""
    lines = (re.sub(r'"[^"]*"|\{.*\}$', "_", line.text[:1000]) for line in content_lines(text))
    sample = list(islice(lines, SAMPLE_LINES))
    body = sample[len(sample) // 2 :]  # Titles and headers need not look like the rest.
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line for line in body) <= len(body):
            continue
        if delimiter == "\t" and all(not re.search(r"[^-+\d\s.,eE]", line) for line in body):
            return BLANKS if any(map(_TWO_NUMBERS.match, sample)) else delimiter
        if delimiter == "," and all(map(_BLANKS_AND_DECIMAL_COMMA.fullmatch, body)):
            return BLANKS
        return delimiter
    return BLANKS
