"""Adjacency matrices as plain tables, with or without the nodes' names along the sides."""

from itertools import islice

from proofkit.errors import InputError
from proofkit.solve.readers.listing import Dialect, Listing, content_lines, error_at
from proofkit.solve.readers.table import Row, read_table
from proofkit.solve.readers.weights import is_zero, looks_numeric


def looks_like_matrix(text: str, dialect: Dialect) -> bool:
    """Whether the table is square, and has more of a matrix than a short edge list has by luck."""
    width = max((len(line.text) for line in islice(content_lines(text), 2)), default=0)
    if any(islice(content_lines(text), width + 1, None)):
        return False
    try:
        _, rows = _square(text, dialect)
    except InputError:
        return False
    cells = [row.fields for row in rows]
    if len(cells) < 3 or not all(looks_numeric(cell) for row in cells for cell in row):
        return False
    hollow = all(is_zero(row[i]) for i, row in enumerate(cells))
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    return (hollow and symmetric) if len(cells) == 3 else (hollow or symmetric)


def read_matrix(text: str, dialect: Dialect) -> Listing:
    names, rows = _square(text, dialect)
    listing = Listing.numbered(len(rows))
    if names:
        listing.labels = dict(zip(listing.nodes, names, strict=True))
    for source, (line, cells) in zip(listing.nodes, rows, strict=True):
        for target, cell in zip(listing.nodes, cells, strict=True):
            if cell and not is_zero(cell):
                listing.add_edge(line, source, target, cell)
    return listing


def _square(text: str, dialect: Dialect) -> tuple[list[str], list[Row]]:
    """The names, if a header gives them, and the rows of entries."""
    rows = read_table(text, dialect.delimiter).rows[dialect.skip_rows :]
    names: list[str] = []
    if len(rows) > 1:
        header, body = rows[0].fields, rows[1:]
        side = [row.fields[0] for row in body]
        # A symmetric matrix repeats its first row down its side too, but with a number between.
        corner, top = "".join(header[: -len(side)]), header[-len(side) :]
        if top == side and not looks_numeric(corner) and len(body[0].fields) > len(body):
            names, rows = side, [Row(line, fields[1:]) for line, fields in body]
        elif len(header) == len(body):
            names, rows = header, body
    for line, cells in rows:
        if len(cells) != len(rows):
            raise error_at(
                line,
                f"a matrix with {len(rows):,} rows needs as many columns, not {len(cells):,}",
            )
    return names, rows
