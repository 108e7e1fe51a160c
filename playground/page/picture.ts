// One of terp's drawings, to zoom and to download.

import { button, element, scrollable } from "./dom";

const ZOOM_STEP = 1.3;
/** Below this scale its words cannot be read, so at first it scrolls instead. */
const SMALLEST_FIT = 0.72;

function parse(svg: string): SVGSVGElement {
  // The page's own style sheet stands in for this, which the security policy would refuse.
  const plain = svg.replace(/<style[^]*?<\/style>/, "");
  const root = new DOMParser().parseFromString(plain, "image/svg+xml").documentElement;
  return root instanceof SVGSVGElement ? root : document.createElementNS("http://www.w3.org/2000/svg", "svg");
}

function download(name: string, svg: string): void {
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  link.download = `${name.toLowerCase().replaceAll(" ", "-")}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

export function picture(name: string, svg: string): HTMLElement {
  const drawing = parse(svg);
  const { width } = drawing.viewBox.baseVal;
  drawing.role = "img";
  drawing.ariaLabel = name;
  drawing.removeAttribute("height");
  const fit = (smallest: number) => (drawing.style.width = `clamp(${width * smallest}px, 100%, ${width}px)`);
  const zoom = (factor: number) => {
    const wanted = drawing.getBoundingClientRect().width * factor;
    drawing.style.width = `${Math.min(Math.max(wanted, 80), 6 * width)}px`;
  };
  fit(SMALLEST_FIT);
  const canvas = scrollable(element("div", "canvas", drawing));
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 300));
  }, { passive: false });
  const tools = [
    button("−", () => zoom(1 / ZOOM_STEP), "Zoom out"),
    button("+", () => zoom(ZOOM_STEP), "Zoom in"),
    button("Fit", () => fit(0)),
    button("Download SVG", () => download(name, svg)),
  ];
  return element("figure", "", element("figcaption", "", element("span", "", name), ...tools), canvas);
}
