// Exact ratios, and figures as notation/ and typeset/pages/columns.py write them.
const table = JSON.parse(document.getElementById("entries").textContent);

// A ratio is [numerator, denominator], with a positive denominator.
const abs = n => n < 0n ? -n : n;
const gcd = (a, b) => { while (b) [a, b] = [b, a % b]; return a; };
const ratio = (n, d = 1n) => { const g = gcd(abs(n), d); return [n / g, d / g]; };
const plus = ([a, b], [c, d]) => ratio(a * d + c * b, b * d);
const minus = (x, [c, d]) => plus(x, [-c, d]);
const times = ([a, b], [c, d]) => ratio(a * c, b * d);
const over = (x, [c, d]) => times(x, [d, c]);
const below = (x, y) => minus(x, y)[0] < 0n;
const GON = [9n, 10n];
const tenTo = n => n < 0 ? [1n, 10n ** BigInt(-n)] : [10n ** BigInt(n), 1n];
const floor = ([n, d]) => (n - (n % d + d) % d) / d;
const nearest = x => {  // a tie goes to even
  const raised = plus(x, [1n, 2n]), n = floor(raised);
  return raised[1] === 1n && n % 2n ? n - 1n : n;
};

function digits(units, places) {
  const text = String(abs(units)).padStart(places + 1, "0"), at = text.length - places;
  return [text.slice(0, at), text.slice(at)];
}
const signed = (units, whole, decimals) => (units < 0n ? "−" : "") + whole + (decimals && table.decimal + decimals);
const plain = (units, places) => signed(units, ...digits(units, places));

function sexagesimal(units, places) {
  const fields = [];
  let whole = abs(units);
  for (; fields.length < places; whole /= 60n) fields.unshift(String(whole % 60n).padStart(2, "0"));
  return signed(units, whole + (places ? ";" : "") + fields.join(","), "");
}

function inGroups(units, places, size) {
  const [whole, decimals] = digits(units, places);
  return [whole.replace(RegExp(`\\B(?=(\\d{${size}})+$)`, "g"), " "), decimals.replace(RegExp(`\\d{${size}}(?=\\d)`, "g"), "$& ")];
}

// `own` are the figure's places, where the column is in significant digits.
function written(units, { places, notation, groups }, own = places) {
  if (notation === "sexagesimal") return sexagesimal(units, places);
  for (; places > Math.max(own, 0) && units % 10n === 0n; places--) units /= 10n;
  if (groups) return signed(units, ...inGroups(units, places, groups));
  let [whole, decimals] = digits(units, places);
  if (notation === "dms") {
    const seconds = BigInt(whole), two = n => String(n % 60n).padStart(2, "0");
    return signed(units, `${seconds / 3600n}°${two(seconds / 60n)}′${two(seconds)}`, decimals) + "″";
  }
  if (notation === "book" && whole.length > 4) whole = whole.replace(/\B(?=(\d{3})+$)/g, " ");
  if (notation === "book" && places > 5) decimals = decimals.replace(/\d{3}(?=\d\d)/g, "$& ");
  return signed(units, whole, decimals);
}

function figure(entry, column) {
  if (!entry) return [""];
  const { units } = entry, { places } = column, one = 10n ** BigInt(places);
  const isLog = column.notation === "log", n = isLog && entry.negative ? "n" : "";
  if (column.mantissa && (isLog || (units >= 0n && units < one))) return [inGroups((units % one + one) % one, places, column.groups || places)[1], n];
  if (!isLog) return [written(units, column, entry.places)];
  const tens = units < 0n ? -10n * floor([units, 10n * one]) : 0n;
  let [whole, decimals] = column.groups ? inGroups(units + tens * one, places, column.groups) : digits(units + tens * one, places);
  if (places > 5 && !column.groups) decimals = `${decimals.slice(0, 3)} ${decimals.slice(3, 7)}${places > 7 ? "·" : ""}${decimals.slice(7)}`;
  return [signed(0n, whole, decimals), n + (tens ? ` −${tens}` : "")];
}

function amount(units, column, own) {
  if (units === undefined) return [""];
  if (column.groups && (column.mantissa || column.notation === "log")) {
    return [signed(units, inGroups(units, column.places, column.groups).join(" ").trim().replace(/^[0 ]+(?=\d)/, ""), "")];
  }
  if (column.mantissa) return [plain(units, 0)];
  if (column.notation !== "log") return [written(units, column, own)];
  return [plain(units, Math.max(column.places - 7, 0)).replace(table.decimal, "·")];
}

function factor([n, d]) {
  const places = exactPlaces([n, d]);
  return places === undefined ? `${plain(n, 0)}/${d}` : plain(n * 10n ** BigInt(places) / d, places);
}

// The fewest places in a base that write a ratio exactly; undefined if there is no end.
function exactPlaces([, d], base = 10n) {
  for (let places = 0, one = 1n; places <= d.toString(2).length; places++, one *= base) {
    if (one % d === 0n) return places;
  }
}

// An argument as it was understood.
function argumentText(x) {
  if (table.logarithm && x[0] < 0n && !below(x, [-10n, 1n])) x = plus(x, [10n, 1n]);
  const sixtieths = exactPlaces(x, 60n), gon = over(x, GON), seconds = times(x, [3600n, 1n]);
  if (table.sexagesimal && sixtieths !== undefined) return sexagesimal(x[0] * 60n ** BigInt(sixtieths) / x[1], sixtieths);
  if (table.gon && exactPlaces(gon) !== undefined) return factor(gon) + "g";
  if (table.kind === "number") return factor(x);
  const places = exactPlaces(seconds);
  if (places === undefined) return factor(x) + "°";
  const text = written(seconds[0] * 10n ** BigInt(places) / seconds[1], { places, notation: "dms" });
  return text.replace(/(00′)?00″$/, whole => places ? whole : "");
}
