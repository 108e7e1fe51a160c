// All text reaches the page through here, and so as text.

type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className = "", ...children: Child[]): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, press: () => void, spoken?: string): HTMLButtonElement {
  const made = element("button", "", label);
  made.type = "button";
  if (spoken) made.ariaLabel = made.title = spoken;
  made.addEventListener("click", press);
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as T;
}

/** terp's messages put code between backticks. */
export function prose(text: string): Child[] {
  const parts = text.split("`");
  return parts.length % 2 ? parts.map((part, index) => (index % 2 ? element("code", "", part) : part)) : [text];
}

/** Makes a box that scrolls reachable from the keyboard. */
export function scrollable<T extends HTMLElement>(box: T): T {
  box.tabIndex = 0;
  return box;
}

/** Fills a list of tabs, among which the arrow keys move. */
export function showTabs(list: HTMLElement, tabs: [id: string, label: string][], current: string, choose: (id: string) => void): void {
  const hadFocus = list.contains(document.activeElement);
  const buttons = tabs.map(([id, label], index) => {
    const tab = button(label, () => choose(id));
    tab.role = "tab";
    tab.dataset.tab = id;
    tab.ariaSelected = String(id === current);
    tab.tabIndex = id === current ? 0 : -1;
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      buttons.at(next)?.click();
    });
    return tab;
  });
  list.replaceChildren(...buttons);
  if (hadFocus) buttons.find((tab) => tab.tabIndex === 0)?.focus();
}
