// Going through a parse, or through a string on an automaton, a step at a time.

import { button, element, scrollable } from "./dom";
import type { WalkStep } from "./protocol";

function controls(count: number, first: number, show: (step: number) => string): HTMLElement {
  const slider = element("input");
  Object.assign(slider, { type: "range", min: "0", max: String(count - 1), ariaLabel: "Step" });
  const counter = element("span", "counter");
  const spoken = element("span", "unseen");
  spoken.ariaLive = "polite";
  const go = (step: number) => {
    slider.valueAsNumber = step;
    counter.textContent = `${slider.valueAsNumber} / ${count - 1}`;
    spoken.textContent = show(slider.valueAsNumber);
  };
  slider.addEventListener("input", () => go(slider.valueAsNumber));
  go(first);
  const move = (by: number) => () => go(slider.valueAsNumber + by);
  return element("div", "controls", button("Restart", () => go(0)), button("Back", move(-1)), button("Next", move(1)), slider, counter, spoken);
}

/** The first line may be the headings of columns. */
export function steps(lines: string[]): HTMLElement {
  const headings = lines[0]?.startsWith(" ") ? [] : lines.slice(0, 1);
  const rows = lines.slice(headings.length).map((line) => element("div", "", line));
  const table = scrollable(element("pre", "steps", ...headings.map((line) => element("div", "headings", line)), ...rows));
  const show = (step: number) => {
    rows.forEach((row, index) => (row.className = index < step ? "" : index === step ? "current" : "later"));
    const row = rows[step];
    if (row) table.scrollTop = row.offsetTop - table.clientHeight / 2;
    return row?.textContent ?? "";
  };
  return element("div", "stepper", controls(rows.length, 0, show), table);
}

/** Lights the live states in a picture, if there is one. */
export function walk(symbols: string[], all: WalkStep[], figure: HTMLElement | undefined): HTMLElement {
  const cells = symbols.map((symbol) => element("span", "", symbol));
  const tape = element("div", "tape", ...(cells.length ? cells : [element("span", "", "ε")]));
  const names = element("p", "live-states");
  const show = (step: number) => {
    cells.forEach((cell, index) => (cell.className = index < step - 1 ? "read" : index === step - 1 ? "current" : ""));
    figure?.querySelectorAll(".state").forEach((state, index) => state.classList.toggle("live", all[step]?.live.includes(index)));
    const when = step ? `After ${symbols[step - 1]}` : "At the start";
    return (names.textContent = `${when}: ${all[step]?.live.length ? all[step].names : "no state is live"}`);
  };
  return element("div", "stepper", element("div", "walk", tape, names), controls(all.length, all.length - 1, show));
}
