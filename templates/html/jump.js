{
  const form = document.getElementById("jump");
  form.hidden = false;
  form.addEventListener("submit", event => {
    event.preventDefault();
    const typed = form.elements.to.value.replaceAll(",", ".");
    const fields = typed.replace(form.dataset.angle ? /^$/ : /\s/g, "").match(/\d*\.?\d+/g);
    if (!fields) return;
    const unit = /g(on)?\s*$/.test(typed) ? "gon" : /[°º:d]/.test(typed) ? "deg" : "";
    const scale = { "gon deg": 0.9, "deg gon": 1 / 0.9 }[`${unit} ${form.dataset.angle}`] ?? 1;
    const size = scale * fields.reduce((sum, field, i) => sum + field / 60 ** i, 0);
    const wanted = /^\s*[-−]|S\s*$/.test(typed) ? -size : size;
    const rows = [...document.querySelectorAll("tr[id][data-at]")];
    const row = rows.findLast(row => row.dataset.at - 1e-8 <= wanted) ?? rows[0];
    location.hash = row.id;
    row.scrollIntoView();
  });
}
