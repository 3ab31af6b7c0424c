// Shows the value under the pointer at once. Users' text is only ever set as text.
{
  const tooltip = document.getElementById("tooltip");
  const gap = 14;

  // How near to a line's corner the pointer must be, in the plot's own units.
  const reach = 20;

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

  // Lines are too thin to hit, so the nearest corner of any that is shown answers.
  const cornerNear = (plot, event) => {
    const pointer = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM().inverse());
    let nearest = { distance: reach };
    for (const line of plot.querySelectorAll("[data-values]:not([display=none])")) {
      line.corners ??= Array.from(line.points, ({ x, y }) => ({ x, y }));
      line.corners.forEach(({ x, y }, place) => {
        const distance = Math.hypot(x - pointer.x, y - pointer.y);
        if (distance < nearest.distance) {
          nearest = { distance, line, place };
        }
      });
    }

    return nearest;
  };

  const leave = () => {
    if (current) {
      current.title.textContent = current.text;
      current.shape.classList.remove("pointed");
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
      shape.classList.add("pointed");
    }
  };

  const show = event => {
    const corner = event.target.matches(".plot") ? cornerNear(event.target, event) : {};
    const shape = corner.line ?? event.target;
    if (current?.shape !== shape) {
      leave();
      enter(shape);
    }

    if (!current) {
      return;
    }

    tooltip.textContent = current.cells ? cellAt(current, event)
      : current.values ? `${current.text}, ${current.values[corner.place]}`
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
