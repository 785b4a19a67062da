// Drawing the boxes on show with their wires, and marking the selection among them.

let wires = [];

/** Draw everything again. The box `anchor` stays where it is on the screen. */
function drawGraph(anchor) {
  const before = anchor && { x: anchor.x + anchor.width / 2, y: anchor.y };
  const hadFocus = canvas.contains(document.activeElement);
  for (const box of view.boxes) box.element = drawBox(box);
  byId("boxes").replaceChildren(...view.boxes.map((box) => box.element));
  fitBoxes(view.boxes);
  for (const box of view.boxes) {
    Object.assign(box, { width: box.element.offsetWidth, height: box.element.offsetHeight });
  }
  const drawing = layOut(view.boxes);
  Object.assign(camera, { width: drawing.width, height: drawing.height });
  for (const box of view.boxes) box.element.style.translate = `${box.x}px ${box.y}px`;
  wires = drawing.wires;
  byId("edges").innerHTML = wires
    .map(({ line, tip }) => `<g><path class="wire" d="${line}"/><path class="tip" d="${tip}"/></g>`)
    .join("");
  if (before) {
    const [dx, dy] = [before.x - anchor.x - anchor.width / 2, before.y - anchor.y];
    moveCamera(dx * camera.scale, dy * camera.scale);
  }
  if (hadFocus) (anchor?.element.firstChild ?? canvas).focus({ preventScroll: true });
  drawScope();
}

function drawScope() {
  const { focus, homes, boxes } = view;
  const size = counted(homes.size, "node");
  if (!focus) return byId("scope").replaceChildren(`The outline: ${size} in ${boxes.length} box${boxes.length > 1 ? "es" : ""}`);
  const name = element("span.id", {}, focus.node.id);
  const words = focus.way === "premises" ? ["What ", name, " needs"] : ["What needs ", name];
  byId("scope").replaceChildren(...words, `: ${size}`, button("Show all", () => refocus(null)));
}

function markGraph() {
  const { box: chosen, node, homes, found } = view;
  const related = new Set(node ? [...node.premises, ...node.dependents] : []);
  const nearby = new Set([...related].map((other) => homes.get(other)));
  canvas.classList.toggle("searching", Boolean(found));
  for (const box of view.boxes) {
    box.element.classList.toggle("selected", box === chosen);
    box.element.classList.toggle("found", Boolean(found) && box.members.some((n) => found.has(n)));
    for (const chip of box.element.querySelectorAll(".members a")) {
      chip.classList.toggle("selected", chip.node === node);
      chip.classList.toggle("related", chip.node !== node && (found ?? related).has(chip.node));
    }
  }
  wires.forEach(({ conclusion, premise }, place) => {
    const other = conclusion === chosen ? premise : premise === chosen && conclusion;
    const { classList } = byId("edges").children[place];
    classList.toggle("lit", Boolean(other) && (!node || nearby.has(other)));
    classList.toggle("doubtful", premise.status.rank > 0);
  });
}

/** The box that an arrow key leads to: along a wire if there is one, or else the nearest. */
function boxTowards(box, key) {
  const centre = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
  const offset = (other) => centre(other).map((value, axis) => value - centre(box)[axis]);
  const level = (other) => other.y < box.y + box.height && box.y < other.y + other.height;
  const candidates = {
    ArrowDown: () => box.needs,
    ArrowUp: () => view.boxes.filter((other) => other.needs.includes(box)),
    ArrowLeft: () => view.boxes.filter((other) => level(other) && offset(other)[0] < 0),
    ArrowRight: () => view.boxes.filter((other) => level(other) && offset(other)[0] > 0),
  }[key]();
  return [...candidates].sort((a, b) => Math.hypot(...offset(a)) - Math.hypot(...offset(b)))[0];
}
