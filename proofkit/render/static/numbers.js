// A claim's fields for the eye. They are abridged here, and the exact ones are a click away.

const SHORT = 16;

/** A decimal or a fraction of any length as a float, or NaN. */
function approximately(text) {
  const fraction = /^(-?\d+)\/(\d+)$/.exec(text);
  if (!fraction) return /^-?\d+(\.\d+)?(e-?\d+)?$/.test(text) ? Number(text) : NaN;
  const [above, below] = fraction.slice(1).map((digits) => [digits.slice(0, 20), digits.length]);
  const scale = Math.max(above[1] - 20, 0) - Math.max(below[1] - 20, 0);
  return (above[0] / below[0]) * 10 ** scale;
}

function abridged(value) {
  if (Array.isArray(value)) {
    const shown = value.slice(0, value.length > 6 ? 3 : 6).map(abridged);
    return `[${shown.join(", ")}${value.length > 6 ? `, … ${value.length.toLocaleString("en")} in all` : ""}]`;
  }
  if (value && typeof value === "object") {
    const { type, ...fields } = value;
    const names = Object.keys(fields);
    if (!type && `${names}` === "lower,upper") return abridged([fields.lower, fields.upper]);
    const inside = names.map((name) => `${name} = ${abridged(fields[name])}`).join(", ");
    return `${type ?? ""}${inside && `(${inside})`}`;
  }
  const [text, number] = [`${value}`, approximately(`${value}`)];
  if (text.length > SHORT && Number.isFinite(number) && number) return `≈${Number(number.toPrecision(8))}`;
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

function fieldsOf(node) {
  const { type, ...fields } = node.claim;
  const shown = Object.entries({ type, ...fields }).map(([name, value]) => [name, abridged(value)]);
  for (const [name, value] of Object.entries(node.witness ?? {})) {
    shown.push([`witness ${name}`, abridged(value)]);
  }
  const outward = node.ends ? { lower: [node.ends[0], "down"], upper: [node.ends[1], "up"] } : {};
  return element("dl.fields", {}, shown.flatMap(([name, text]) => {
    const [end, way] = Object.hasOwn(outward, name) ? outward[name] : [text];
    const rounded = way && end !== fields[name] && element("span.quiet", {}, ` rounded ${way}`);
    return [element("dt", {}, name), element("dd", {}, end, rounded)];
  }));
}

function exactly(node) {
  const text = element("pre");
  const fill = () => (text.textContent ||= JSON.stringify({ claim: node.claim, witness: node.witness }, null, 2));
  return element("details.exact", { ontoggle: fill }, element("summary", {}, "Exact values"), text);
}
