// The editor's decisions, and the description that they make.
const data = JSON.parse(document.getElementById("desk-data").textContent);
// `cells` has the keys of a [[reading]] for each card that was changed, and `boxes` the boxes of
// each page that was: left, top, width and height in per cent of the page as it is shown.
const decisions = { cells: {}, boxes: {} };

function recall() {
  try {
    Object.assign(decisions, JSON.parse(localStorage.getItem(data.key)));
  } catch {
    document.getElementById("forgetful").hidden = false;
  }
}

function remember() {
  try {
    localStorage.setItem(data.key, JSON.stringify(decisions));
  } catch {
    document.getElementById("forgetful").hidden = false;
  }
  document.getElementById("saved").textContent = "";
}

const saidOf = (anchor) => decisions.cells[anchor] ?? data.cells[anchor].said;
const boxesOf = (scan) => decisions.boxes[scan] ?? data.scans[scan].boxes;

// TOML writes a value as JSON does, but has no half characters and no bare DEL.
const wellFormed = (_, value) => (typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value);
const toml = (value) => JSON.stringify(value, wellFormed).replaceAll("\x7f", "\\u007f");

function section(name, entries) {
  const lines = Object.entries(entries).filter(([, value]) => value).map(([key, value]) => `${key} = ${toml(value)}\n`);
  return `\n[[${name}]]\n${lines.join("")}`;
}

// A region is measured on the image as its file has it, which may lie on its side.
function boxText([left, top, width, height], turns) {
  let sides = [left, top, left + width, top + height];
  for (let turn = 0; turn < turns; turn++) sides = [100 - sides[3], sides[0], 100 - sides[1], sides[2]];
  return sides.map((side) => `${+Math.min(100, Math.max(0, side)).toFixed(2)}%`).join(",");
}

// The pages on which this table gets new boxes. A page without a table may hold any.
function redrawn(table) {
  const isFree = (page) => !data.tables.some((other) => other.pages.includes(page));
  const changed = Object.keys(decisions.boxes).map((scan) => data.scans[scan].page);
  return new Set(changed.filter((page) => table.pages.includes(page) || isFree(page)));
}

// Once a table has a region, a page that has none is left out. So every page gets its own.
function newRegions(table, pages) {
  const old = table.sections.map(({ region }) => region).filter(Boolean);
  const everywhere = old.length ? old.filter((region) => !region.page) : [{}];
  return data.pages.flatMap((page) => {
    if (!pages.has(page)) return everywhere.map((region) => ({ page, ...region }));
    const { columns } = old.find((region) => region.page === page) ?? old[0] ?? {};
    const boxes = data.scans.flatMap((scan, at) => (scan.page === page ? boxesOf(at).map((box) => boxText(box, scan.turns)) : []));
    return (boxes.length ? boxes : [""]).map((box) => ({ page, box, columns }));
  });
}

function tableText(table, number) {
  const changed = Object.entries(decisions.cells).filter(([anchor]) => data.cells[anchor].table === number);
  const replaced = new Set(changed.flatMap(([anchor]) => data.cells[anchor].replaces));
  const pages = redrawn(table);
  const isRedrawn = (region) => region && pages.size && (!region.page || pages.has(region.page));
  const kept = table.sections.filter(({ region }, at) => !replaced.has(at) && !isRedrawn(region));
  changed.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return [
    kept.map(({ text }) => text).join("").trimEnd() + "\n",
    ...(pages.size ? newRegions(table, pages) : []).map((region) => section(`${table.prefix}region`, region)),
    ...changed
      .filter(([, said]) => Object.values(said).some(Boolean))
      .map(([anchor, said]) => section(`${table.prefix}reading`, { ...data.cells[anchor].name, ...said })),
  ].join("");
}

const description = () => data.tables.map(tableText).join("\n");
