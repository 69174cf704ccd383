// The desk's keys and buttons. Without the script, the report is a page to read, with links.
const KEYS = { c: "computed", r: "read", i: "illegible", t: "type", n: "note", u: "undo", j: "next", k: "previous", s: "save" };

function save() {
  const { file } = document.getElementById("save").dataset;
  const address = URL.createObjectURL(new Blob([description()], { type: "application/toml" }));
  Object.assign(document.createElement("a"), { href: address, download: file }).click();
  document.getElementById("saved").textContent = "It is among your downloads.";
  document.getElementById("saving").scrollIntoView({ block: "nearest" });
}

function act(action, card, figure) {
  if (action === "save") save();
  else if (action === "next" || action === "previous") step(action === "next" ? 1 : -1);
  else if (action in figureActions) figureActions[action](figure);
  else if (card && button(card, action)?.disabled === false) cardActions[action](card);
}

function showAll() {
  recall();
  answerable.forEach(showCard);
  figures.forEach(showBoxes);
  showProgress();
}

document.addEventListener("click", (event) => {
  const pressed = event.target.closest("[data-do]"), link = event.target.closest("a.frame, .cuttings a");
  if (pressed) act(pressed.dataset.do, pressed.closest(".cuttings > li"), pressed.closest(".facsimile"));
  if (!link) return;
  // Following a link moves the focus too, so that Enter leads there and back.
  event.preventDefault();
  const goal = document.querySelector(link.hash);
  goal.scrollIntoView({ block: goal.matches(".frame") ? "center" : "nearest" });
  goal.focus({ preventScroll: true });
});

document.addEventListener("focusin", ({ target }) => {
  const card = target.matches("a.frame") ? document.querySelector(target.hash) : target.closest(".cuttings > li");
  if (card && card !== current) choose(card);
});

document.addEventListener("keydown", (event) => {
  const { target } = event, key = event.key?.toLowerCase();
  const card = target.closest(".cuttings > li"), figure = target.closest(".facsimile");
  if (key === "escape" && card) return closeFields(card), goTo(card);
  if (key === "escape" && figure) return arm(figure, false);
  if (event.ctrlKey || event.metaKey || event.altKey || target.matches("input, textarea")) return;
  // A key that is held down must not answer for cuttings that nobody has seen.
  if (event.repeat && !"jk".includes(key)) return;
  if (key === "enter" && target === card) card.querySelector("a")?.click();
  else if (key === "b") boxByKeyboard();
  else if (key in KEYS) act(KEYS[key], current);
  else return;
  event.preventDefault();
});

const asText = document.getElementById("description");
for (const name of ["toggle", "focusin"]) asText.closest("details").addEventListener(name, () => (asText.value = description()));
// The same report may be open twice.
addEventListener("storage", ({ key }) => key === data.key && showAll());
document.querySelectorAll(".bar, .keys, #saving").forEach((element) => (element.hidden = false));
showAll();
