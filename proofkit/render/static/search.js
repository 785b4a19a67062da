// Finding nodes by words of their id, statement, rule, group, status or note.

const MOST_RESULTS = 40;
const [searchField, results] = [byId("search"), byId("results")];
let cursor = 0;

function matching(query) {
  const words = query.toLowerCase().split(/\s+/);
  const [exact, named, others] = [[], [], []];
  for (const node of nodes) {
    const { id, statement, rule, group, status, note } = node;
    node.words ??= [id, statement, data.rules[rule], group, status.name, note].join(" ").toLowerCase();
    if (!words.every((word) => node.words.includes(word))) continue;
    (id === query ? exact : id.toLowerCase().includes(words[0]) ? named : others).push(node);
  }
  return exact.concat(named, others);
}

function search() {
  const query = searchField.value.trim();
  const found = query ? matching(query) : null;
  view.found = found && new Set(found);
  results.hidden = !found;
  searchField.setAttribute("aria-expanded", Boolean(found));
  markGraph();
  if (!found) return;
  const options = found.slice(0, MOST_RESULTS).map(rowOf);
  options.forEach((row, place) => Object.assign(row, { role: "option", id: `result-${place}` }));
  const cut = found.length > MOST_RESULTS ? `; the first ${MOST_RESULTS} are listed` : "";
  const tally = found.length ? `${counted(found.length, "node")} found${cut}` : "No node matches.";
  results.replaceChildren(element("p.quiet", { role: "status" }, tally), ...options);
  moveCursor(0);
}

function moveCursor(place) {
  const options = [...results.querySelectorAll("a")];
  cursor = Math.min(Math.max(place, 0), options.length - 1);
  options.forEach((option, at) => option.setAttribute("aria-selected", at === cursor));
  searchField.setAttribute("aria-activedescendant", options[cursor]?.id ?? "");
  if (cursor > 0) options[cursor].scrollIntoView({ block: "nearest" });
  else results.scrollTop = 0;
}

function endSearch() {
  searchField.value = "";
  search();
}

searchField.addEventListener("input", search);
searchField.addEventListener("keydown", (event) => {
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    moveCursor(cursor + (event.key === "ArrowDown" ? 1 : -1));
  } else if (event.key === "Enter" || event.key === "Escape") {
    if (event.key === "Enter" && !results.hidden) byId(`result-${cursor}`)?.click();
    endSearch();
    canvas.focus({ preventScroll: true });
  } else return;
  event.preventDefault();
});
addEventListener("click", ({ target }) => {
  if (view.found && target !== searchField) endSearch();
});
