// The column heads stay in view, under the bar. CSS does that for a table that fits the window.
// A wider one scrolls sideways in a box, where "sticky" counts from the box and needs our help.
{
  const bar = document.querySelector("nav.jump");
  const boxes = [...document.querySelectorAll(".sheet > .scroll")];
  const under = () => bar.offsetHeight - 2;  // the table's top rule goes behind the bar
  let wide = [];

  function follow() {
    const edge = under(), places = wide.map(box => box.getBoundingClientRect());
    wide.forEach((box, i) => {
      if (places[i].top < innerHeight && places[i].bottom > 0) box.style.setProperty("--head", `${edge - places[i].top}px`);
    });
  }

  function measure() {
    boxes.forEach(box => box.classList.remove("wide"));
    const fits = boxes.map(box => box.firstElementChild.offsetWidth <= box.parentElement.clientWidth);
    const edge = under();
    boxes.forEach((box, i) => {
      box.classList.toggle("fits", fits[i]);
      box.classList.toggle("wide", !fits[i]);
      box.style.setProperty("--head", `${fits[i] ? edge : 0}px`);
    });
    wide = boxes.filter((box, i) => !fits[i]);
    follow();
  }

  addEventListener("scroll", follow, { passive: true });
  addEventListener("resize", measure);
  document.fonts.ready.then(measure);
  measure();
}
