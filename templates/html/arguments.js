// What is typed into "Go to", as notation/angles.py and notation/numbers.py read it. Each function
// gives a ratio, or null. tests/typeset/spellings.toml holds the two readers together.
const DECIMAL = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)`;
const MOST_DIGITS = 10000, DIGITS_OF_ANTILOGARITHM = 15;
const fully = (pattern, text) => RegExp(`^(?:${pattern})$`).exec(text);
const withSign = (x, negative) => x && (negative ? [-x[0], x[1]] : x);
const inBase = (fields, base) => fields.reduceRight((sum, x) => plus(x, over(sum, [base, 1n])), [0n, 1n]);

function decimal(text) {
  const found = fully(String.raw`([-+]?)(${DECIMAL})(?:[eE]([-+]?\d+))?`, text);
  if (!found || Math.abs(found[3] ?? 0) > MOST_DIGITS) return null;
  const [whole, decimals = ""] = found[2].split(/[.,]/);
  return withSign(times([BigInt(whole + decimals), 1n], tenTo(Number(found[3] ?? 0) - decimals.length)), found[1] === "-");
}

function sixtieths(text) {
  if (!/^[-+]? ?\d+ ?; ?\d\d?(, ?\d\d?)*$/.test(text.replace(/\s+/g, " "))) return null;
  const fields = text.match(/\d+/g).map(decimal);
  return fields.slice(1).every(([n]) => n < 60n) ? withSign(inBase(fields, 60n), text[0] === "-") : null;
}

// Decimals in groups, perhaps a mark after the seventh, a bar, or tens to take off.
const IN_PRINT = /^([-+]?)(\d+\u0304?|\d{1,3}(?: \d{3})+)[.,·]((?:\d{3,5} )*\d+|\d{3} ?\d{4}[.·]\d+)(?: ?\(?- ?([1-9]0)\)?)?$/;

function typedFigure(text) {
  text = text.trim();
  if (text.includes(";")) return sixtieths(text);
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) return null;  // or thousands?
  const solid = decimal(text.replace(/(?<![\d.,])\d{1,3}(?:\s\d{3})+(?!\d)/g, groups => groups.replace(/\s/g, "")));
  const found = IN_PRINT.exec(text.replace(/[•∙⋅˙‧]/g, "·").replace(/\u0305/g, "\u0304").replace(/\s+/g, " "));
  if (solid || !found) return solid;
  const [whole, decimals] = [found[2], found[3]].map(part => part.replace(/\D/g, ""));
  const size = found[2].endsWith("\u0304")
    ? minus(decimal(`.${decimals}`), decimal(whole))
    : decimal(`${found[1]}${whole}.${decimals}`);
  return minus(size, decimal(found[4] ?? "0"));
}

function quotient(text, tens = "") {
  const at = text.indexOf("/");
  if (at < 0) return typedFigure(text + tens);
  const [above, under] = [text.slice(0, at), text.slice(at + 1)].map(typedFigure);
  return above && under?.[0] && !tens ? withSign(over(above, [abs(under[0]), under[1]]), under[0] < 0n) : null;
}

// 10^x to so many digits as `lookup` takes, from series in whole numbers with digits to spare.
function antilogarithm(x) {
  if (below([BigInt(MOST_DIGITS), 1n], [abs(x[0]), x[1]])) return null;
  const one = 10n ** 60n, whole = floor(x), [n, d] = minus(x, [whole, 1n]);
  let ln10 = 0n, sum = 0n;
  for (let term = one * 18n / 11n, k = 1n; term; term = term * 81n / 121n, k += 2n) ln10 += term / k;  // 2 artanh(9/11)
  for (let term = one, k = 1n; term; term = term * ln10 * n / (d * one * k++)) sum += term;
  const places = DIGITS_OF_ANTILOGARITHM - 1;
  return times([nearest(times([sum, one], tenTo(places))), 1n], tenTo(Number(whole) - places));
}

const AMOUNT = /^((?:log|lg)\s*)?(.*?[\d.,])(\s?\(?n\)?(?![a-z]))?(\s?\(?-\s?[1-9]0\)?)?(\s?n(?![a-z]))?\s*([a-z][a-z_ -]*)?$/;

function number(text) {
  const [found, log, body, early, tens, late, name] = AMOUNT.exec(text) ?? [];
  const unit = name?.replace(/[_ ]/g, "-");
  if (!found || ((early || late) && !log) || (unit && !Object.hasOwn(table.lengths, unit))) return null;
  let x = quotient(log && !body.includes(";") ? body.replaceAll(",", ".") : body, tens);
  if (x && log) x = withSign(antilogarithm(x), early || late);
  if (!x || (table.unit && x[0] < 0n)) return null;
  return unit ? times(x, table.lengths[unit].map(BigInt)) : x;
}

function centesimal(fields) {
  const given = fields.filter(Boolean), values = fields.map(field => decimal(field ?? "0"));
  if (!given.slice(0, -1).every(field => /^\d+$/.test(field))) return null;
  return given.slice(1).every(field => below(decimal(field), [100n, 1n])) ? times(inBase(values, 100n), GON) : null;
}

function degrees(text, isLatitude) {
  const field = new RegExp(String.raw`(${DECIMAL})\s*(deg|min|sec|[°dD'mM"s:])?\s*`, "y");
  let sum = [0n, 1n], position = -1;
  while (field.lastIndex < text.length) {
    const found = field.exec(text), more = field.lastIndex < text.length;
    if (!found || (position >= 0 && !/^\d/.test(found[1]))) return null;
    const marked = { "°": 0, d: 0, "'": 1, m: 1, '"': 2, s: 2 }[found[2]?.[0].toLowerCase()] ?? position + 1;
    if (marked <= position || marked > 2 || (more && /[.,]/.test(found[1]))) return null;
    const value = decimal(found[1]);
    if (marked && !below(value, [60n, 1n]) && (position >= 0 || isLatitude)) return null;
    sum = plus(sum, over(value, [60n ** BigInt(marked), 1n]));
    position = marked;
  }
  return position < 0 || text.endsWith(":") ? null : sum;
}

function unsignedAngle(text, isLatitude) {
  if (text.includes(";")) return /^\d/.test(text) ? sixtieths(text.replace(/°$/, "")) : null;
  text = text.replace(/(?<=\dM)(\s*[\d.,]+)S/g, "$1s").replace(/(?<=\d)([°'"dms])([.,]\d+)$/, "$2$1");  // 30″.5, as of old
  const fraction = fully(String.raw`(${DECIMAL}\s*/\s*${DECIMAL})\s*(?:°|d|deg|(g|gon|ᵍ))?`, text);
  if (fraction) {
    const x = quotient(fraction[1]);
    return x && fraction[2] ? times(x, GON) : x;
  }
  const gon = fully(["gon|g|ᵍ", "c|ᶜ", "cc|ᶜᶜ"].map(mark => String.raw`(?:(${DECIMAL})\s*(?:${mark})\s*)?`).join(""), text);
  if (text && gon) return centesimal(gon.slice(1));
  return fully(String.raw`${DECIMAL}[eE][-+]?\d+`, text) ? decimal(text) : degrees(text, isLatitude);
}

function angle(typed, isLatitude) {
  let text = typed.replace(/[º˚⁰∘]/g, "°").replace(/[′’‘´`ʹʼ]/g, "'").replace(/[″”“ʺ˝]|''/g, '"');
  if (isLatitude && fully(String.raw`[^mM']*\d\s*s|.*[mM]\s*[\d.,]+S`, text)) return null;  // seconds, or south?
  const side = isLatitude && !/\d\s+s$/.test(text) && /(?:[NS]|(?<![\da-z])[ns]|(?<=[\ds])n)$|^[NS]/.exec(text);
  if (side) text = (text.slice(0, side.index) + text.slice(side.index + 1)).trim();
  const sign = /^[-+]/.exec(text);
  if (side && sign) return null;
  let x = withSign(unsignedAngle(text.replace(/^[-+]\s*/, ""), isLatitude), /[-Ss]/.test((side || sign || [""])[0]));
  const bare = String.raw`[-+NSEWO]?\s*(?:${DECIMAL}\s*/\s*${DECIMAL}|${DECIMAL}(?:[eE][-+]?\d+)?)\s*[NSEWOnew]?`;
  if (x && table.gon && fully(bare, typed)) x = times(x, GON);
  return x && isLatitude && below([90n, 1n], [abs(x[0]), x[1]]) ? null : x;
}

function argument(typed) {
  let text = typed.trim().replace(/[−–‒]/g, "-");
  if (/[\t\n\r]/.test(text)) return null;  // two columns
  if (table.decimal === "," && !text.includes(";")) text = text.replace(/^([-+]?\d+),(?=\d{3}(?![\d,.]))/, "$1.");
  return table.kind === "number" ? number(text) : angle(text, table.kind === "latitude");
}
