// Boxes round the tables of a page, dragged or typed.
const figures = [...document.querySelectorAll(".facsimile")];
const SMALLEST = 2; // per cent; anything less is a click

function place(element, [left, top, width, height]) {
  Object.assign(element.style, { left: `${left}%`, top: `${top}%`, width: `${width}%`, height: `${height}%` });
}

function drawn(figure, box) {
  const element = Object.assign(document.createElement("span"), { className: "region" });
  place(element, box);
  figure.querySelector(".leaf").append(element);
  return element;
}

function showBoxes(figure) {
  const boxes = boxesOf(figures.indexOf(figure));
  figure.querySelectorAll(".region").forEach((element) => element.remove());
  boxes.forEach((box) => drawn(figure, box));
  button(figure, "unbox").disabled = !boxes.length;
  const [left, top, width, height] = boxes.at(-1) ?? [0, 0, 100, 100];
  const sides = [left, top, left + width, top + height];
  figure.querySelectorAll("input").forEach((input, at) => (input.value = +sides[at].toFixed(1)));
}

function setBoxes(figure, boxes) {
  decisions.boxes[figures.indexOf(figure)] = boxes;
  remember();
  showBoxes(figure);
}

// A new box takes the place of those that it overlaps, so that no cell is read twice.
function addBox(figure, box) {
  if (Math.min(box[2], box[3]) < SMALLEST) return showBoxes(figure);
  const isApart = (other) => [0, 1].some((at) => box[at] >= other[at] + other[at + 2] || other[at] >= box[at] + box[at + 2]);
  setBoxes(figure, [...boxesOf(figures.indexOf(figure)).filter(isApart), box]);
  arm(figure, false);
}

const between = ([x, y], [u, v]) => [Math.min(x, u), Math.min(y, v), Math.abs(x - u), Math.abs(y - v)];

// A finger scrolls the page, unless the page is armed. A mouse may always drag.
function arm(figure, isArmed) {
  const form = figure.querySelector("form"), toggle = button(figure, "box");
  if (!isArmed && form.contains(document.activeElement)) toggle.focus({ preventScroll: true });
  figure.classList.toggle("armed", isArmed);
  toggle.setAttribute("aria-pressed", isArmed);
  form.hidden = !isArmed;
}

function drag(figure, start) {
  if (start.button || !start.isPrimary || !(start.pointerType === "mouse" || figure.matches(".armed"))) return;
  const point = ({ clientX, clientY }) => {
    const { left, top, width, height } = figure.querySelector("img").getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height].map((share) => 100 * Math.min(1, Math.max(0, share)));
  };
  const corner = point(start), element = drawn(figure, [...corner, 0, 0]), ended = new AbortController();
  const listen = (name, listener) =>
    addEventListener(name, (event) => event.pointerId === start.pointerId && listener(event), { signal: ended.signal });
  listen("pointermove", (event) => place(element, between(corner, point(event))));
  listen("pointerup", (event) => (ended.abort(), addBox(figure, between(corner, point(event)))));
  listen("pointercancel", () => (ended.abort(), showBoxes(figure)));
}

for (const figure of figures) {
  figure.querySelector("figcaption").after(document.getElementById("cropping").content.cloneNode(true));
  figure.querySelector(".leaf").addEventListener("pointerdown", (event) => drag(figure, event));
  figure.addEventListener("submit", (event) => {
    event.preventDefault();
    const sides = [...figure.querySelectorAll("input")].map((input) => input.valueAsNumber);
    addBox(figure, between(sides.slice(0, 2), sides.slice(2)));
  });
}

const figureActions = {
  box: (figure) => arm(figure, !figure.matches(".armed")),
  unbox: (figure) => (setBoxes(figure, []), button(figure, "box").focus()),
};

// The page that has the focus, or else that of the current card.
function boxByKeyboard() {
  const frame = current && document.getElementById(`${current.id}-on-page`);
  const figure = document.activeElement.closest(".facsimile") ?? frame?.closest(".facsimile") ?? figures[0];
  if (!figure) return;
  arm(figure, true);
  figure.querySelector("input").focus();
  figure.querySelector("input").select();
}
