// The pane of results, with its tabs and its Stop button.

import { type Surroundings, render } from "./blocks";
import { byId, element, showTabs } from "./dom";
import { Engine } from "./engine";
import { SETTINGS, type View } from "./modes";
import type { Block, Subject } from "./protocol";
import type { Work } from "./work";

/** Work that ends sooner than this, in ms, is not worth a sign. */
const QUICK = 200;

export function viewOf({ mode, view }: Work): View {
  return SETTINGS[mode].views.find(({ id }) => id === view) ?? SETTINGS[mode].views[0];
}

export class Results {
  private engine = new Engine();
  private panel = byId("results");
  private stop = byId<HTMLButtonElement>("stop");
  private again = byId<HTMLButtonElement>("again");
  private choice = byId<HTMLSelectElement>("choice");
  private timer: ReturnType<typeof setTimeout> | undefined;
  private sizes: Partial<Record<string, string>> = {};

  constructor(private surroundings: Surroundings, private change: (to: Partial<Work>) => void) {
    this.stop.addEventListener("click", () => this.engine.stop());
    this.again.addEventListener("click", () => change({}));
    this.choice.addEventListener("change", () => change({ choice: this.choice.value }));
  }

  clear(): void {
    this.sizes = {};
    this.panel.replaceChildren();
  }

  async show(current: Work, subject: Subject): Promise<void> {
    const { id: view, label, choices = [] } = viewOf(current);
    const choice = (choices.find(([id]) => id === current.choice) ?? choices[0])?.[0] ?? "";
    this.choice.replaceChildren(...choices.map(([id, text]) => new Option(text, id, false, id === choice)));
    byId("choosing").hidden = !choices.length;
    this.showTabs(current);
    this.panel.ariaLabel = label;
    this.panel.ariaBusy = "true";
    this.timer ??= setTimeout(() => this.setBusy(true), QUICK);

    const reply = await this.engine.ask("show", { ask: "show", subject, view, choice, input: current.input, other: current.other });
    if (!reply) return;
    const blocks: Block[] = "value" in reply ? reply.value : [{ kind: "verdict", isYes: false, text: reply.failure }];
    clearTimeout(this.timer);
    this.timer = undefined;
    this.again.hidden = "value" in reply;
    this.setBusy(false);
    this.sizes = blocks.find((block) => block.kind === "sizes") ?? {};
    this.showTabs(current);
    this.panel.replaceChildren(...render(blocks, this.surroundings));
    this.panel.ariaBusy = "false";
    const gist = blocks.find((block) => block.kind === "verdict" || block.kind === "output" || block.kind === "message");
    byId("spoken").textContent = gist && "text" in gist ? gist.text.slice(0, 200) : "";
  }

  private setBusy(isBusy: boolean): void {
    const hadFocus = document.activeElement === this.stop;
    this.stop.hidden = !isBusy;
    if (isBusy) this.again.hidden = true;
    else if (hadFocus) (this.again.hidden ? this.panel : this.again).focus();
    this.panel.classList.toggle("busy", isBusy);
    byId("status").textContent = isBusy ? "Running…" : "";
  }

  private showTabs(current: Work): void {
    const list = byId("views");
    showTabs(list, SETTINGS[current.mode].views.map(({ id, label }) => [id, label]), viewOf(current).id, (view) => this.change({ view, choice: "" }));
    for (const tab of list.querySelectorAll("button")) {
      const size = this.sizes[tab.dataset.tab ?? ""];
      if (size) tab.append(" ", element("small", "", size));
    }
  }
}
