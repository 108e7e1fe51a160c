// What someone is working on, in the address and in the browser's storage.

export const MODES = ["program", "grammar", "automaton"] as const;
export type Mode = (typeof MODES)[number];

const FIELDS = ["lang", "notation", "view", "choice", "text", "input", "other", "grammar", "lexer"] as const;

/** A field that is empty has its default. `grammar` is a language's, once it has been changed. */
export type Work = { mode: Mode } & Record<(typeof FIELDS)[number], string>;

const MOST_KEPT = 20;

export function work(given: Partial<Record<keyof Work, unknown>>): Work {
  const fields = FIELDS.map((name) => [name, typeof given[name] === "string" ? given[name].replace(/\r\n?/g, "\n") : ""]);
  return { mode: MODES.find((mode) => mode === given.mode) ?? "program", ...Object.fromEntries(fields) } as Work;
}

export function toAddress(current: Work): string {
  const encode = (text: string) => encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(/[()'*!.]/g, (it) => `%${it.charCodeAt(0).toString(16)}`);
  const given = FIELDS.filter((name) => current[name] || name === "text");
  return [`#mode=${current.mode}`, ...given.map((name) => `${name}=${encode(current[name])}`)].join("&");
}

/** A `+` is a plus, and a `%` that begins no escape is itself. */
export function fromAddress(hash: string): Partial<Record<string, string>> {
  const bytes = (escapes: string) => Uint8Array.from(escapes.split("%").slice(1), (digits) => parseInt(digits, 16));
  const decode = (text: string) => text.replace(/(%[\da-f]{2})+/gi, (escapes) => new TextDecoder().decode(bytes(escapes)));
  const pairs = hash.slice(1).split("&").map((pair) => /^(\w+)=(.*)$/s.exec(pair));
  return Object.fromEntries(pairs.flatMap((pair) => (pair ? [[pair[1], decode(pair[2] ?? "")]] : [])));
}

export function isSame(one: Work, other: Work | undefined): boolean {
  return one.mode === other?.mode && one.text === other.text && one.grammar === other.grammar && one.other === other.other && one.lexer === other.lexer;
}

/** Hosts share storage among all their folders. */
const KEY = `terp ${location.pathname.replace(/index\.html$/, "")}`;

/** Each piece of work that has been edited here, the latest first. */
export function kept(): Work[] {
  try {
    return (JSON.parse(localStorage.getItem(KEY) ?? "[]") as object[]).map(work);
  } catch {
    return [];
  }
}

/** Keeps an edit in the place of what it was made from, and of nothing else. */
export function keep(edited: Work, earlier: Work): void {
  const all = kept();
  const replaced = all.find((it) => isSame(it, earlier));
  const others = all.filter((it) => it !== replaced);
  for (let count = MOST_KEPT; count >= 0; count--) {
    try {
      return localStorage.setItem(KEY, JSON.stringify([edited, ...others.slice(0, count)]));
    } catch {
      // Storage is full or forbidden. The address still has the work.
    }
  }
}

/** Reads a setting, or first writes it. Storage may be forbidden. */
export function setting(name: string, value?: string): string | null {
  try {
    if (value) localStorage.setItem(`${KEY} ${name}`, value);
    return localStorage.getItem(`${KEY} ${name}`);
  } catch {
    return null;
  }
}
