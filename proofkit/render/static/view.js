// What is on show: which boxes there are, which are unfolded, and what is selected.

const ROOMY = 18;
const SMALL_FAMILY = 3;

const view = {
  /** null for the whole outline, or { node, way } for all that a node reaches one way. */
  focus: null,
  boxes: [],
  homes: new Map(),
  /** For each unfolded box's key, { group, page }: the part of it that is listed. */
  unfolded: new Map(),
  /** The selection is a box, and perhaps one node in it. */
  box: null,
  node: null,
  found: null,
};

function setFocus(focus) {
  view.focus = focus;
  view.unfolded.clear();
  view.boxes = focus ? boxesAround(focus) : outline;
  view.homes = new Map(view.boxes.flatMap((box) => box.members.map((node) => [node, box])));
  for (const box of view.boxes) {
    const needs = new Set();
    for (const node of box.members) for (const p of node.premises) needs.add(view.homes.get(p));
    box.needs = [...needs].filter((need) => need && need !== box);
    box.status = worstOf(box.members);
    box.groups = byGroup(box.members);
  }
}

/** The outline cut down to the focus. The room that this frees goes to opening small families. */
function boxesAround({ node, way }) {
  const kept = reach([node], way);
  kept.delete(node);
  let boxes = outline
    .map(({ noun, members }) => ({ noun, members: members.filter((member) => kept.has(member)) }))
    .filter(({ members }) => members.length);
  const singly = ({ members }) => members.map((one) => ({ noun: one.group, members: [one] }));
  for (const divide of [({ members }) => byGroup(members), singly]) {
    let spare = ROOMY - 1 - boxes.length;
    boxes = boxes.flatMap((box) => {
      const parts = divide(box);
      if (parts.length > Math.min(Math.max(spare, 0) + 1, SMALL_FAMILY)) return [box];
      spare -= parts.length - 1;
      return parts;
    });
  }
  return [...singly({ members: [node] }), ...boxes].map((box, key) => ({ ...box, key: `${key}` }));
}
