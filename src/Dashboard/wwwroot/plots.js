// Lets a plot's legend hide its series, its marks open their runs, and its buttons save it.
{
  // By figure, the names of the series that are hidden. They outlast the redrawing of a live plot.
  const hiddenIn = new WeakMap();
  const nameOf = key => key.getAttribute("aria-label") ?? key.textContent;

  const applyHidden = figure => {
    const hidden = hiddenIn.get(figure) ?? new Set();
    for (const key of figure.querySelectorAll("[data-key]")) {
      const isHidden = hidden.has(nameOf(key));
      const attributes = { "role": "button", "tabindex": 0, "aria-label": nameOf(key), "aria-pressed": !isHidden };
      Object.entries(attributes).forEach(([name, value]) => key.setAttribute(name, value));
      key.ownerSVGElement.setAttribute("role", "group");
      key.previousElementSibling.setAttribute("text-decoration", isHidden ? "line-through" : "none");
      const shapes = hiddenIn.has(figure) ? figure.querySelectorAll(`[data-series="${key.dataset.key}"]`) : [];
      shapes.forEach(shape => shape.setAttribute("display", isHidden ? "none" : "inline"));
    }
  };

  const toggle = (key, showAlone) => {
    const figure = key.closest("figure");
    const hidden = hiddenIn.get(figure) ?? new Set();
    const name = nameOf(key);
    if (showAlone) {
      const others = [...figure.querySelectorAll("[data-key]")].map(nameOf).filter(other => other !== name);
      const wasAlone = others.every(other => hidden.has(other));
      hiddenIn.set(figure, new Set(wasAlone ? [] : others));
    } else {
      hiddenIn.set(figure, hidden.delete(name) ? hidden : hidden.add(name));
    }

    applyHidden(figure);
  };

  // Through a link, so that it works both before and after the page is connected.
  const follow = (address, inNewTab) => {
    const link = Object.assign(document.createElement("a"), { href: address, target: inNewTab ? "_blank" : "" });
    document.body.append(link);
    link.click();
    link.remove();
  };

  const prepareNew = () => document.querySelectorAll("figure:has([data-key]:not([role]))").forEach(applyHidden);
  new MutationObserver(prepareNew).observe(document.body, { childList: true, subtree: true });
  prepareNew();

  document.addEventListener("click", ({ target, shiftKey, ctrlKey, metaKey }) => {
    if (target.matches(".plot [data-key]")) {
      toggle(target, shiftKey);
    } else if (target.matches(".plot [data-open]")) {
      follow(target.dataset.open, ctrlKey || metaKey);
    }
  });

  document.addEventListener("keydown", event => {
    if (event.target.matches(".plot [data-key]") && ["Enter", " "].includes(event.key)) {
      event.preventDefault();
      toggle(event.target, event.shiftKey);
    }
  });
}

// A plot is saved as it is shown. Its markup carries the light colours; the dark ones are only the page's.
{
  const pngScale = 3;

  const toPng = async (svg, blob) => {
    const image = new Image();
    image.src = URL.createObjectURL(blob);
    await image.decode();
    const canvas = new OffscreenCanvas(svg.viewBox.baseVal.width * pngScale, svg.viewBox.baseVal.height * pngScale);
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    URL.revokeObjectURL(image.src);
    return canvas.convertToBlob();
  };

  document.addEventListener("click", async event => {
    const format = event.target.dataset.save;
    if (!format) {
      return;
    }

    const figure = event.target.closest("figure");
    const svg = figure.querySelector("svg");
    const blob = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(format === "png" ? await toPng(svg, blob) : blob);
    link.download = `${figure.dataset.plot}.${format}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}
