// Gives the text on a page that cannot be read whole: past the window's edge, past the edge of a box that hides what
// overflows, or in a table that has to be scrolled sideways. Only on a phone may a grid of methods or a night be scrolled.
() => {
  const slack = 1.5;
  const width = document.documentElement.clientWidth;
  const mayScroll = box => width < 600 && box.matches(".scroll:has(.pans), .wide .picture");

  const isClipped = (element, rects) => {
    let checksHeight = true;
    for (let box = element; box !== document.body; box = box.parentElement) {
      const style = getComputedStyle(box);
      if (mayScroll(box)) {
        return false;
      }

      checksHeight &&= !["auto", "scroll"].includes(style.overflowY);
      const edge = box.getBoundingClientRect();
      const cutsSide = rect => rect.left < edge.left - slack || rect.right > edge.right + slack;
      const cutsEnd = rect => rect.top < edge.top - slack || rect.bottom > edge.bottom + slack;
      const isFrame = box.matches(".card") || style.overflowX !== "visible";
      if (isFrame && style.display !== "inline" && rects.some(rect => cutsSide(rect) || (checksHeight && cutsEnd(rect)))) {
        return true;
      }
    }

    return rects.some(rect => rect.left < -slack || rect.right > width + slack);
  };

  const found = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const { data, parentElement: element } = walker.currentNode;
    if (!data.trim() || element.closest("title, textarea, .mud-sr-only") || !element.checkVisibility({ visibilityProperty: true })) {
      continue;
    }

    range.selectNodeContents(walker.currentNode);
    if (isClipped(element, [...range.getClientRects()]) || (element.closest("svg") && data.endsWith("…"))) {
      found.push(data.trim());
    }
  }

  return document.documentElement.scrollWidth > width ? [...found, "the page itself"] : found;
}
