// Saves a plot as it is shown. Its markup carries the light colours; the dark ones are only the page's.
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
