// What the reader can do, and the links and keys that do it.

function refresh() {
  markGraph();
  drawPanel();
  reveal(view.box.element);
}

/** Select a node wherever it is: leave a focus that hides it, and unfold its family. */
function showNode(node) {
  if (!view.homes.has(node)) {
    setFocus(null);
    drawGraph();
    fit(LEGIBLE);
  }
  const box = view.homes.get(node);
  Object.assign(view, { box, node });
  if (isFamily(box)) {
    const [listed, wanted] = [view.unfolded.get(box.key), listingOf(box, node)];
    if (listed?.group !== wanted.group || listed?.page !== wanted.page) {
      view.unfolded.set(box.key, wanted);
      drawGraph(box);
    }
  }
  refresh();
}

/** Select a node, with an entry in the history, so that its address is its link. */
function visit(node) {
  if (location.hash !== linkTo(node)) history.pushState(null, "", linkTo(node));
  showNode(node);
}

function choose(box) {
  if (!isFamily(box)) return visit(box.members[0]);
  Object.assign(view, { box, node: null });
  refresh();
}

function setListing(box, listing) {
  if (listing) view.unfolded.set(box.key, listing);
  else view.unfolded.delete(box.key);
  drawGraph(box);
  choose(box);
}

function toggleFold(box) {
  if (isFamily(box)) setListing(box, view.unfolded.has(box.key) ? null : { page: 0 });
}

function refocus(focus) {
  const kept = view.node ?? view.box.members[0];
  setFocus(focus);
  drawGraph();
  fit(LEGIBLE);
  view.box = view.homes.get(kept);
  if (!isFamily(view.box)) view.node = kept;
  refresh();
}

function toggleFocus(way) {
  const { node, focus } = view;
  if (node?.[way].length) refocus(focus?.node === node && focus.way === way ? null : { node, way });
}

function nodeAt(hash) {
  try {
    return hash.startsWith("#node=") && nodesById.get(decodeURIComponent(hash.slice(6)));
  } catch {
    return undefined;
  }
}

function scrollToGraph() {
  const { top } = byId("graph").getBoundingClientRect();
  if (Math.abs(top) > 2) byId("graph").scrollIntoView();
}

/** A proof that fails opens at its root cause, and any other at its goals. */
function showStart() {
  const goal = nodes[data.goals[0]];
  if (data.causes.length) showNode(nodes[data.causes[0]]);
  else if (view.homes.has(goal) && isFamily(view.homes.get(goal))) choose(view.homes.get(goal));
  else showNode(goal);
}

function followAddress() {
  const node = nodeAt(location.hash);
  if (node) showNode(node);
  else if (!location.hash || !view.box) showStart();
  if (!location.hash.startsWith("#node=")) return;
  if (!node) byId("scope").replaceChildren("This proof has no node with the id in the link.");
  scrollToGraph();
}

const KEYS = {
  "+": () => zoom(1.25),
  "=": () => zoom(1.25),
  "-": () => zoom(0.8),
  0: () => fit(),
  u: () => toggleFold(view.box),
  n: () => toggleFocus("premises"),
  b: () => toggleFocus("dependents"),
  t: switchTheme,
  escape: () => refocus(null),
  "/": () => {
    scrollToGraph();
    searchField.focus();
  },
};

addEventListener("keydown", (event) => {
  if (event.target === searchField || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key.startsWith("Arrow") && canvas.contains(event.target)) {
    const next = boxTowards(view.box, event.key);
    if (next) choose(next);
    view.box.element.firstChild.focus({ preventScroll: true });
  } else if (Object.hasOwn(KEYS, event.key.toLowerCase())) KEYS[event.key.toLowerCase()]();
  else return;
  event.preventDefault();
});

document.addEventListener("click", (event) => {
  const link = event.target.closest?.("a");
  const node = link && !event.ctrlKey && !event.metaKey && !event.shiftKey && nodeAt(link.hash);
  if (!node) return;
  event.preventDefault();
  if (!canvas.contains(link)) scrollToGraph();
  visit(node);
});
addEventListener("hashchange", followAddress);

// Without scripts a node's link leads to the outline. With them it leads to the graph.
for (const entry of document.querySelectorAll("[data-node]")) entry.removeAttribute("id");

setFocus(null);
drawGraph();
fit(LEGIBLE);
followAddress();

let knownWidth = canvas.clientWidth;
new ResizeObserver(() => {
  if (!canvas.clientWidth || canvas.clientWidth === knownWidth) return;
  knownWidth = canvas.clientWidth;
  fitFormulas(document);
  drawGraph();
  fit(LEGIBLE);
  markGraph();
  reveal(view.box.element);
}).observe(canvas);
