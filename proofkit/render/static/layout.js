// A layered drawing of the boxes on show. Graphviz draws the still picture, but unfolding and
// focusing make graphs that only exist in the browser.

const ROW_GAP = 36;
const BOX_GAP = 22;
const LANE_GAP = 14;
const SWEEPS = 24;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Give each box { width, height, needs } an x and a y. Returns the wires and the whole size. */
function layOut(boxes) {
  const arcs = forwardArcs(boxes);
  const ranks = rank(boxes, arcs);
  const rows = Array.from({ length: Math.max(...ranks.values()) + 1 }, () => []);
  const addCell = (row, width, box) => {
    const cell = { row, width, box, above: [], below: [] };
    rows[row].push(cell);
    return cell;
  };
  const cells = new Map(boxes.map((box) => [box, addCell(ranks.get(box), box.width, box)]));
  // A wire that skips rows gets a lane of no width in each, and so passes between the boxes.
  const routes = arcs.map(({ upper, lower, reversed }) => {
    const path = [cells.get(upper)];
    for (let row = ranks.get(upper) + 1; row < ranks.get(lower); row++) path.push(addCell(row, 0));
    path.push(cells.get(lower));
    path.slice(1).forEach((cell, step) => {
      path[step].below.push(cell);
      cell.above.push(path[step]);
    });
    return { path, reversed };
  });
  untangle(rows);
  spread(rows);

  const everyCell = rows.flat();
  const left = Math.min(...everyCell.map((cell) => cell.x - cell.width / 2));
  const right = Math.max(...everyCell.map((cell) => cell.x + cell.width / 2));
  let top = 0;
  for (const row of rows) {
    const height = Math.max(0, ...row.map((cell) => cell.box?.height ?? 0));
    for (const cell of row) {
      Object.assign(cell, { x: cell.x - left, top, bottom: top + height });
      if (!cell.box) continue;
      cell.box.x = cell.x - cell.width / 2;
      cell.box.y = top + (height > 160 ? 0 : (height - cell.box.height) / 2);
    }
    const longest = Math.max(0, ...row.flatMap((c) => c.below.map((d) => Math.abs(d.x - left - c.x))));
    top += height + (row === rows.at(-1) ? 0 : ROW_GAP + Math.min(longest / 22, 26));
  }
  return { wires: routes.map(wire), width: right - left, height: top };
}

/** The needs as arcs with no cycle. Folding can make one, and then an arc is turned round. */
function forwardArcs(boxes) {
  const [arcs, open, done] = [[], new Set(), new Set()];
  const visit = (box) => {
    if (done.has(box)) return;
    done.add(box);
    open.add(box);
    for (const need of box.needs) {
      const reversed = open.has(need);
      arcs.push({ upper: reversed ? need : box, lower: reversed ? box : need, reversed });
      visit(need);
    }
    open.delete(box);
  };
  boxes.forEach(visit);
  return arcs;
}

/** Each box as high as it can be, then lowered if that shortens more wires than it lengthens. */
function rank(boxes, arcs) {
  const ranks = new Map(boxes.map((box) => [box, 0]));
  for (let pass = 0; pass < boxes.length; pass++) {
    for (const { upper, lower } of arcs) {
      ranks.set(lower, Math.max(ranks.get(lower), ranks.get(upper) + 1));
    }
  }
  for (const box of [...boxes].sort((a, b) => ranks.get(b) - ranks.get(a))) {
    const below = arcs.filter((arc) => arc.upper === box).map((arc) => ranks.get(arc.lower));
    const above = arcs.filter((arc) => arc.lower === box);
    if (above.length && below.length > above.length) ranks.set(box, Math.min(...below) - 1);
  }
  return ranks;
}

/** Order the rows by their neighbours' mean places, swap where that helps, and keep the best. */
function untangle(rows) {
  const number = (row) => row.forEach((cell, place) => (cell.place = place));
  const crossings = (a, b, side) =>
    a[side].reduce((sum, p) => sum + b[side].filter((q) => q.place < p.place).length, 0);
  const tangle = (a, b) => crossings(a, b, "above") + crossings(a, b, "below");
  let best = { count: Infinity };
  rows.forEach(number);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const side = sweep % 2 ? "below" : "above";
    for (const row of sweep % 2 ? [...rows].reverse() : rows) {
      for (const cell of row) {
        cell.pull = cell[side].length ? mean(cell[side].map((other) => other.place)) : cell.place;
      }
      number(row.sort((a, b) => a.pull - b.pull));
    }
    for (const row of [...rows, ...rows]) {
      for (let place = 1; place < row.length; place++) {
        const [a, b] = [row[place - 1], row[place]];
        if (tangle(b, a) >= tangle(a, b)) continue;
        row.splice(place - 1, 2, b, a);
        number(row);
      }
    }
    let count = 0;
    for (const row of rows) {
      for (const a of row) for (const b of row.slice(a.place + 1)) count += crossings(a, b, "below");
    }
    if (count < best.count) best = { count, rows: rows.map((row) => [...row]) };
  }
  rows.splice(0, rows.length, ...best.rows);
}

/** Draw each cell towards its neighbours, as far as its row's order and gaps allow. */
function spread(rows) {
  for (const cell of rows.flat()) cell.x = 0;
  for (let sweep = 0; sweep < 2 * SWEEPS; sweep++) {
    for (const row of sweep % 2 ? [...rows].reverse() : rows) {
      // With the least offsets taken away this is isotonic regression: pool adjacent violators.
      const pools = [];
      row.forEach((cell, place) => {
        const before = row[place - 1];
        const gap = cell.box && before?.box ? BOX_GAP : LANE_GAP;
        cell.offset = before ? before.offset + (before.width + cell.width) / 2 + gap : 0;
        const xs = [...cell.above, ...cell.below].map((other) => other.x);
        const weight = xs.length || 0.1;
        let pool = { cells: [cell], weight, sum: weight * ((xs.length ? mean(xs) : 0) - cell.offset) };
        while (pools.length && pools.at(-1).sum / pools.at(-1).weight > pool.sum / pool.weight) {
          const { cells, weight, sum } = pools.pop();
          pool = { cells: [...cells, ...pool.cells], weight: weight + pool.weight, sum: sum + pool.sum };
        }
        pools.push(pool);
      });
      for (const { cells, weight, sum } of pools) for (const c of cells) c.x = sum / weight + c.offset;
    }
  }
}

/** Where the wire to a neighbour meets a cell: as near to it as the other wires leave room for. */
function port(cell, side, neighbour) {
  const others = [...cell[side]].sort((a, b) => a.x - b.x);
  const half = Math.max(cell.width / 2 - 24, 0);
  const step = Math.min(18, (2 * half) / others.length);
  const place = others.indexOf(neighbour);
  const [least, most] = [step * place - half, half - step * (others.length - 1 - place)];
  const wanted = (neighbour.x - cell.x) * 0.3 + step * (place - (others.length - 1) / 2);
  return cell.x + Math.min(Math.max(wanted, least), most);
}

function wire({ path, reversed }) {
  const [upper, lower] = [path[0].box, path.at(-1).box];
  const start = [port(path[0], "below", path[1]), upper.y + upper.height];
  let [x, line] = [start[0], `M${start[0]},${start[1] + (reversed ? 0 : 6)}`];
  path.slice(1).forEach((cell, step) => {
    const [from, next] = [path[step].bottom + (step ? 0 : 6), port(cell, "above", path[step])];
    const middle = (from + cell.top) / 2;
    line += `V${from}C${x},${middle} ${next},${middle} ${next},${cell.top}`;
    x = next;
  });
  const tip = reversed ? `M${x},${lower.y}l-4,-8h8z` : `M${start}l-4,8h8z`;
  const [conclusion, premise] = reversed ? [lower, upper] : [upper, lower];
  return { conclusion, premise, line: `${line}V${lower.y}`, tip };
}
