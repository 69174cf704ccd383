{
  const form = document.getElementById("jump");
  form.hidden = false;
  form.addEventListener("submit", event => {
    event.preventDefault();
    const typed = form.elements.to.value.replaceAll(",", ".");
    const fields = typed.replace(form.dataset.angle ? /^$/ : /\s/g, "").match(/\d*\.?\d+/g);
    if (!fields) return;
    const size = fields.reduce((sum, field, i) => sum + field / 60 ** i, 0);
    const wanted = /^\s*[-−]|S\s*$/.test(typed) ? -size : size;
    const rows = [...document.querySelectorAll("tr[id][data-at]")];
    const row = rows.findLast(row => row.dataset.at - 1e-8 <= wanted) ?? rows[0];
    location.hash = row.id;
    row.scrollIntoView();
  });
}
