// "Go to": a look-up from the printed entries, in whole numbers and exact ratios.
// It follows appendix/interpolations.py and typeset/pages/workings.py.
const form = document.getElementById("jump");
const panel = document.getElementById("working"), output = panel.querySelector("output");
const said = (key, values = {}) => table.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const SLACK = 2n;  // units of the last place; the rounding of the entries and the terms makes less

const grids = table.grids.map(([start, step, rows]) => ({ start: start.map(BigInt), step: step.map(BigInt), rows }));
function argumentOf(row) {
  for (const grid of grids) {
    if (row >= 0 && row < grid.rows) return plus(grid.start, times(grid.step, [BigInt(row), 1n]));
    row -= grid.rows;
  }
  return null;
}
const first = argumentOf(0), last = argumentOf(table.arguments.length - 1);
const within = x => !below(x, first) && !below(last, x);

// The row at or before x, the fraction of the step, and a third row that is a step away.
function placeOf(x) {
  const reached = grid => Math.min(grid.rows, Number(floor(over(minus(x, grid.start), grid.step))) + 1);
  const row = grids.filter(grid => !below(x, grid.start)).reduce((sum, grid) => sum + reached(grid), -1);
  const before = argumentOf(row);
  if (!below(before, x)) return { row, p: [0n, 1n] };
  const after = argumentOf(row + 1), step = minus(after, before);
  const even = [[row + 2, plus(after, step)], [row - 1, minus(before, step)]];
  const third = even.find(([i, y]) => String(argumentOf(i)) === String(y))?.[0];
  return { row, p: over(minus(x, before), step), third };
}

// In significant digits, a figure has the places that leave it so many.
const placesOf = (units, column) => column.digits && units ? column.places + column.digits - String(abs(units)).length : column.digits ? 0 : undefined;
const unitOf = (places, column) => 10n ** BigInt(column.places - (places ?? column.places));
const roundedTo = (x, unit) => nearest(over(x, [unit, 1n])) * unit;

function entryOf(column, row) {
  column.cells ??= column.units.split(",");
  if (!column.cells[row]) return null;
  const units = BigInt(column.cells[row]);
  return { units, negative: column.negative.includes(row), places: placesOf(units, column) };
}

function interpolated(column, { row, p, third }, x) {
  const a = entryOf(column, row), b = p[0] ? entryOf(column, row + 1) : a, c = entryOf(column, third);
  if (!a || !b) return { a, b, hindrance: "empty" };
  if (!p[0]) return { a, result: a };
  if (a.negative !== b.negative) return { a, b, hindrance: "sign" };
  const sized = [a, b].filter(entry => column.digits && entry.units);
  const places = sized.length ? Math.max(...sized.map(entry => entry.places)) : undefined, unit = unitOf(places, column);
  const difference = b.units - a.units, proportional = roundedTo(times(p, [difference, 1n]), unit);
  let second, curvature;
  if (c?.negative === a.negative) {
    second = third > row ? c.units - 2n * b.units + a.units : c.units - 2n * a.units + b.units;
    curvature = roundedTo(times(coefficient(p), [second, 1n]), unit);
  }
  const result = { units: a.units + proportional + (curvature ?? 0n), negative: a.negative, places };
  if (result.units && placesOf(result.units, column) < places) {
    result.units = roundedTo([result.units, 1n], unitOf(placesOf(result.units, column), column));
    result.places = placesOf(result.units, column);
  }
  const used = [row, row + 1, ...second === undefined ? [] : [third]];
  return { a, b, difference, proportional, second, curvature, result, places, doubt: doubt(column, used, x, result) };
}
const coefficient = p => times(times(p, minus(p, [1n, 1n])), [1n, 2n]);

// The page cannot compute the true value. It takes in one more row, on either side in turn, and
// sees what Lagrange's polynomial then gives.
function doubt(column, used, x, result) {
  const further = [Math.min(...used) - 1, Math.max(...used) + 1].filter(row => argumentOf(row) && entryOf(column, row)?.negative === result.negative);
  const weight = (i, rows) => rows.filter(k => k !== i).map(argumentOf).reduce((product, other) => {
    const [n, d] = minus(argumentOf(i), other);
    return times(product, times(minus(x, other), n < 0n ? [-d, -n] : [d, n]));
  }, [1n, 1n]);
  const through = rows => rows.map(i => times(weight(i, rows), [entryOf(column, i).units, 1n])).reduce(plus);
  const misses = further.map(row => abs(nearest(through([...used, row])) - result.units));
  return !further.length ? "untested" : misses.some(miss => miss > SLACK * unitOf(result.places, column)) ? "unsure" : "";
}

function element(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }, className && { className }));
}

function show(wanted, x, fromFoot) {
  const place = placeOf(x), { row, p, third } = place, { columns } = table;
  const found = columns.map(column => interpolated(column, place, x));
  const counts = found.some(one => one.curvature);
  const lines = [
    [said("entry", { argument: table.arguments[row] }), figure, "a"],
    ...p[0] ? [
      [said("entry", { argument: table.arguments[row + 1] }), figure, "b"],
      [said("difference"), amount, "difference"],
      [said("proportional", { factor: factor(p) }), amount, "proportional"],
    ] : [],
    ...counts ? [
      [said("second"), amount, "second"],
      [said("curvature", { factor: factor(coefficient(p)) }), amount, "curvature"],
    ] : [],
    [said("result"), figure, "result"],
  ];
  const labels = columns.map(column => fromFoot ? column.foot : column.label);
  const names = labels.map((label, i) => labels.indexOf(label) === labels.lastIndexOf(label) ? label : `${label} (${columns[i].note})`);
  // The remarks come first, where a small window does not cut them off.
  if (fromFoot) element(output, "p", said("foot", { argument: argumentText(x) }), "warning");
  for (const kind of ["unsure", "untested"]) {
    const doubted = names.filter((_, i) => found[i].doubt === kind);
    if (doubted.length) element(output, "p", said(kind, { columns: doubted.join(", ") }), "warning");
  }
  found.forEach((one, i) => one.hindrance && element(output, "p", said(one.hindrance, { column: names[i] })));

  const grid = element(element(output, "div", "", "scroll"), "table"), head = grid.createTHead().insertRow();
  element(head, "th", `${table.label} = ${argumentText(wanted)}`);
  columns.forEach((column, i) => element(element(head, "th", labels[i]), "small", column.note));
  const body = grid.createTBody();
  const cells = lines.map(([, write, key]) => columns.map((column, i) => write(found[i][key], column, found[i].places)));
  lines.forEach(([label, , key], line) => {
    const tr = body.insertRow();
    element(tr, "th", label.replaceAll("-", "−"));
    cells[line].forEach(([text, hung = ""], i) => {
      const room = Math.max(...cells.map(others => others[i][1]?.length ?? 0));
      const cell = element(tr, "td", text, key === "result" && found[i].doubt ? "unsure" : "");
      element(cell, "span", hung, "beside").style.width = `${room * 0.55}em`;
    });
  });
  document.body.classList.toggle("from-foot", fromFoot);
  return mark([row, ...p[0] ? [row + 1] : [], ...counts ? [third] : []]);
}

// Gives the line that the page is to show.
function mark(rows) {
  const used = rows.flatMap(row => [...document.querySelectorAll(`.sheet [data-row="${row}"]`)]);
  used.forEach(part => part.classList.add("used"));
  return used.map(part => part.closest("tr")).find(tr => tr.id) ?? used[0].closest("tr");
}

function clear() {
  output.replaceChildren();
  document.querySelectorAll(".used").forEach(part => part.classList.remove("used"));
  document.body.classList.remove("from-foot");
  panel.hidden = true;
}

function lookUp(typed) {
  clear();
  form.elements.to.value = typed;
  if (!typed) return;
  panel.hidden = false;
  const [low, high] = [table.arguments[0], table.arguments.at(-1)];
  let x = argument(typed);
  if (!x) return void element(output, "p", said("unread", { typed, example: high }));
  // A negative logarithm may be typed as it is printed, with its ten.
  if (table.logarithm && last[0] < 0n && x[0] > 0n) x = minus(x, [10n, 1n]);
  const complement = minus([90n, 1n], x);
  if (within(x)) return show(x, x, false);
  if (table.complement && within(complement)) return show(x, complement, true);
  element(output, "p", said("outside", { argument: argumentText(x), first: low, last: high }));
}

function dismiss() {
  clear();
  history.replaceState(null, "");
}
panel.querySelector("button").addEventListener("click", dismiss);
addEventListener("keydown", event => event.key === "Escape" && dismiss());

// Each look-up is a step of the history, so that Back and Forward bring their own panel.
const restore = () => lookUp(history.state?.typed ?? "");
addEventListener("popstate", restore);
restore();

form.hidden = false;
form.addEventListener("submit", event => {
  event.preventDefault();
  const typed = form.elements.to.value.trim(), line = lookUp(typed);
  // Setting location.hash would take the focus from the field.
  if (typed !== (history.state?.typed ?? "")) history.pushState({ typed }, "", line?.id ? `#${line.id}` : location.href);
  if (line) (line.querySelector(".used") ?? line).scrollIntoView({ block: "start", inline: "nearest" });
});
