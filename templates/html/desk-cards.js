// The cards: going from one to the next, and saying what each cell prints.
const cards = [...document.querySelectorAll(".cuttings > li")];
const answerable = cards.filter((card) => card.id in data.cells);
let current = null;

const button = (card, action) => card.querySelector(`[data-do=${action}]`);
const isAnswered = ({ reads, illegible }) => Boolean(reads || illegible);

function showCard(card) {
  const cell = data.cells[card.id], said = saidOf(card.id);
  const chosen = said.illegible ? "illegible" : !said.reads ? "" : said.reads === cell.computed ? "computed" : said.reads === cell.read ? "read" : "type";
  for (const action of ["computed", "read", "illegible", "type"]) button(card, action).setAttribute("aria-pressed", action === chosen);
  button(card, "computed").disabled = !cell.computed;
  button(card, "read").disabled = !cell.read;
  button(card, "undo").disabled = !(card.id in decisions.cells || isAnswered(said) || said.note);
  const words = [said.illegible && "It is illegible.", said.reads && `It prints ${said.reads}.`, said.note && `Note: ${said.note}`];
  card.querySelector(".said").textContent = words.filter(Boolean).join(" ");
  card.classList.toggle("answered", isAnswered(said));
}

function showProgress() {
  const done = answerable.filter((card) => isAnswered(saidOf(card.id))).length;
  document.getElementById("progress").textContent = answerable.length ? `${done} of ${answerable.length} settled` : "Nothing to settle";
}

function choose(card) {
  document.querySelectorAll(".current").forEach((element) => element.classList.remove("current"));
  current = card;
  if (!card) return;
  card.classList.add("current");
  const frame = document.getElementById(`${card.id}-on-page`), leaves = document.querySelector(".leaves");
  frame?.classList.add("current");
  // Beside the cards the pages scroll by themselves, and follow.
  if (frame && leaves.scrollHeight > leaves.clientHeight) {
    const [inner, outer] = [frame, leaves].map((element) => element.getBoundingClientRect());
    const visible = Math.min(outer.bottom, innerHeight) - outer.top;
    leaves.scrollTop += inner.top - outer.top - visible / 2;
  }
}

function goTo(card) {
  card.scrollIntoView({ block: "nearest" });
  card.focus({ preventScroll: true });
  choose(card);
}

// After the last card comes the button that saves.
function step(by) {
  const save = document.getElementById("save");
  const at = current ? cards.indexOf(current) : document.activeElement === save ? cards.length : -1;
  const next = cards[Math.max(0, at + by)];
  if (next) return goTo(next);
  choose(null);
  save.closest("section").scrollIntoView({ block: "nearest" });
  save.focus();
}

function decide(card, said) {
  if (said) decisions.cells[card.id] = said;
  else delete decisions.cells[card.id];
  remember();
  showCard(card);
  showProgress();
}

function answer(card, what) {
  const { note, unsure } = saidOf(card.id);
  closeFields(card);
  // The note of an unsure cell only gave the reason for the doubt.
  decide(card, { ...what, note: unsure && note === data.cells[card.id].said.note ? "" : note });
  choose(card);
  step(1);
}

// First what was decided here is taken back, and then what the description said.
function undo(card) {
  decide(card, card.id in decisions.cells ? null : {});
  goTo(card);
}

function openField(card, field) {
  closeFields(card);
  const form = card.querySelector(`[data-field=${field}]`), input = form.querySelector("input");
  form.hidden = false;
  input.value = saidOf(card.id)[field] || (field === "reads" ? data.cells[card.id].read : "");
  input.focus();
  input.select();
}

function closeFields(card) {
  card.querySelectorAll("form").forEach((form) => (form.hidden = true));
}

function noteOn(card, note) {
  // A note alone leaves a guessed cell as unsure as it was.
  const unsure = data.cells[card.id].unsure && !isAnswered(saidOf(card.id));
  decide(card, { ...saidOf(card.id), unsure, note });
}

for (const card of answerable) {
  card.append(document.getElementById("answers").content.cloneNode(true));
  card.querySelector("[data-field=note] input").addEventListener("input", ({ target }) => noteOn(card, target.value.trim()));
  card.addEventListener("submit", (event) => {
    event.preventDefault();
    const text = event.target.querySelector("input").value.trim();
    if (event.target.dataset.field === "reads" && text) return answer(card, { reads: text });
    closeFields(card);
    goTo(card);
  });
}

const cardActions = {
  computed: (card) => answer(card, { reads: data.cells[card.id].computed }),
  read: (card) => answer(card, { reads: data.cells[card.id].read }),
  illegible: (card) => answer(card, { illegible: true }),
  type: (card) => openField(card, "reads"),
  note: (card) => openField(card, "note"),
  undo,
};
