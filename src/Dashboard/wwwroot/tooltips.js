// Shows the value under the pointer at once. Users' text is only ever set as text.
{
  const tooltip = document.getElementById("tooltip");
  const gap = 14;

  // The shape under the pointer. Its title is emptied meanwhile, or the browser would show it a second time.
  let current = null;

  const split = (shape, name) => shape.dataset[name]?.split("|");

  const cellAt = ({ shape, rows, columns, cells }, event) => {
    const box = shape.getBoundingClientRect();
    const place = (offset, length, names) =>
      Math.max(0, Math.min(names.length - 1, Math.floor(names.length * offset / length)));
    const row = place(event.clientY - box.top, box.height, rows);
    const column = place(event.clientX - box.left, box.width, columns);
    return `${rows[row]}, ${columns[column]}: ${cells[row * columns.length + column]}`;
  };

  const cornerAt = ({ shape, text, values }, event) => {
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(shape.getScreenCTM().inverse());
    const distances = Array.from(shape.points, corner => Math.hypot(corner.x - pointer.x, corner.y - pointer.y));
    return `${text}, ${values[distances.indexOf(Math.min(...distances))]}`;
  };

  const leave = () => {
    if (current) {
      current.title.textContent = current.text;
      current = null;
    }

    tooltip.hidden = true;
  };

  const enter = shape => {
    const title = shape.matches(".plot > *") ? shape.querySelector("title") : null;
    if (title) {
      const [rows, columns, cells, values] = ["rows", "columns", "cells", "values"].map(name => split(shape, name));
      current = { shape, title, text: title.textContent, rows, columns, cells, values };
      title.textContent = "";
    }
  };

  const show = event => {
    if (current?.shape !== event.target) {
      leave();
      enter(event.target);
    }

    if (!current) {
      return;
    }

    tooltip.textContent = current.cells ? cellAt(current, event)
      : current.values ? cornerAt(current, event)
      : current.shape.dataset.key ? `${current.text}: click to hide or show it, or shift-click to show it alone`
      : current.text;
    tooltip.hidden = false;
    const left = Math.min(event.clientX + gap, document.documentElement.clientWidth - tooltip.offsetWidth - 4);
    const above = event.clientY - gap - tooltip.offsetHeight;
    tooltip.style.translate = `${Math.max(4, left)}px ${above < 0 ? event.clientY + gap : above}px`;
  };

  document.addEventListener("pointermove", show);
  document.addEventListener("pointerdown", show);
  document.addEventListener("scroll", leave, true);
  document.addEventListener("click", ({ target }) => target.dataset.open && leave());
  document.documentElement.addEventListener("mouseleave", leave);
}
