"""Pajek networks: *Vertices, then sections of edges, arcs, adjacency lists or a matrix."""

import re

from proofkit.exact.numbers import quote
from proofkit.solve.readers.listing import (
    Dialect,
    Line,
    Listing,
    content_lines,
    error_at,
    natural,
)
from proofkit.solve.readers.numbered import add_dense_matrix
from proofkit.solve.readers.table import split_words
from proofkit.solve.readers.weights import looks_numeric

# networkx escapes the quotes and backslashes inside a label from version 3.7 on, and not before.
_ESCAPED = re.compile(r'\S+\s+"((?:[^"\\]|\\["\\])*)"(?!\S)')
_NESTED_QUOTES = re.compile(r'\S+\s+"([^"]*"(?=\S).*?)"(?=\s+[-+.0-9]|$)')


def read_pajek(text: str, dialect: Dialect) -> Listing:
    listing = Listing()
    section, heading = "", 1
    matrix: list[Line] = []
    for line in content_lines(text):
        fields = split_words(line.text)
        if line.text.startswith("*"):
            section, *fields = line.text[1:].lower().split() or [""]
            if section in ("partition", "vector", "permutation", "cluster", "hierarchy"):
                listing.notes.append(f"everything from line {line.number} on is ignored")
                break
            listing = _enter(section, fields, line, listing)
            heading = line.number if section == "matrix" else heading
        elif section == "vertices":
            node = natural(fields[0], line.number)
            if not 1 <= node <= len(listing.nodes):
                raise error_at(line.number, f"vertex {node} is not in 1…{len(listing.nodes)}")
            if any(fields[1:2]):
                listing.labels[str(node)] = _label(line.text, fields[1])
        elif section in ("edges", "arcs"):
            # Drawing options such as "c Blue" may stand where the weight would.
            weighted = len(fields) == 3 or (len(fields) > 3 and looks_numeric(fields[2]))
            listing.add_numbered_edge(line, fields[: 3 if weighted else 2])
        elif section in ("edgeslist", "arcslist"):
            for target in fields[1:]:
                listing.add_numbered_edge(line, [fields[0], target])
        elif section == "matrix":
            matrix.append(line)
        elif section:
            raise error_at(line.number, f"expected '*Vertices COUNT', found {quote(line.text)}")
    if matrix:
        add_dense_matrix(listing, matrix, heading, triangle=False)
    return listing


def _label(line: str, second_word: str) -> str:
    if escaped := _ESCAPED.match(line):
        return re.sub(r"\\(.)", r"\1", escaped[1])
    nested = _NESTED_QUOTES.match(line)
    return nested[1] if nested else second_word


def _enter(section: str, fields: list[str], line: Line, listing: Listing) -> Listing:
    if section not in ("network", "vertices", "edges", "arcs", "edgeslist", "arcslist", "matrix"):
        raise error_at(line.number, f"unknown section {quote(line.text)}")
    if section in ("network", "vertices"):
        if listing.nodes:
            raise error_at(line.number, "a second network starts here; keep one in the file")
        if section == "vertices":
            return Listing.numbered(natural("".join(fields[:1]), line.number))
    elif not listing.nodes:
        raise error_at(line.number, f"expected '*Vertices COUNT' before {quote(line.text)}")
    return listing
