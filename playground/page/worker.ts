// Runs terp, away from the page. Its first message is the compiled module, and the rest are requests.

import type { Reply } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  answer(): number;
  resume(work: number): void;
}

/** JSPI runs each call of what this returns on a stack of its own. */
const { promising } = WebAssembly as { promising?: (run: Exports["resume"]) => (work: number) => Promise<void> };

/** The limits on calls to try in turn, for as long as the browser's stack gives out first. */
const DEPTHS = promising ? [50_000, 2000, 200] : [2000, 500, 100];
/** A module's memory never shrinks, so one that has grown past this is replaced. */
const MOST_BYTES_KEPT = 128 << 20;

const TOO_DEEP = "error[depth-limit]: this is nested too deep for a browser's stack. The installed terp goes much further.";

let module: WebAssembly.Module | undefined;
let terp: Exports | undefined;

function instantiate(compiled: WebAssembly.Module): Exports {
  const host = { switch_stack: (work: number) => void resume(work)?.catch(() => {}) };
  const exports = new WebAssembly.Instance(compiled, { host }).exports as unknown as Exports;
  const resume: (work: number) => Promise<void> | void = promising?.(exports.resume) ?? exports.resume;
  return exports;
}

function exchange({ memory, buffer, answer }: Exports, request: object): Reply<unknown> {
  const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  const start = buffer(bytes.length) >>> 0;
  new Uint8Array(memory.buffer).set(bytes, start);
  const length = answer();
  const reply = buffer(length) >>> 0;
  return JSON.parse(new TextDecoder().decode(new Uint8Array(memory.buffer, reply, length))) as Reply<unknown>;
}

/** Half of a surrogate pair is no text. Its replacement has the same length. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}

function reply(compiled: WebAssembly.Module, request: object): Reply<unknown> {
  let failure = TOO_DEEP;
  for (const depth of DEPTHS) {
    const instance = terp ?? instantiate(compiled);
    terp = undefined;
    try {
      const result = exchange(instance, { ...request, depth });
      terp = instance.memory.buffer.byteLength > MOST_BYTES_KEPT ? undefined : instance;
      return result;
    } catch (error) {
      const isOverflow = error instanceof Error && /stack|recursion/i.test(error.message);
      failure = isOverflow ? TOO_DEEP : "terp ran out of room in the browser. Your text is safe, and the installed terp goes further.";
    }
  }
  return { failure };
}

addEventListener("message", ({ data }: MessageEvent<object>) => {
  if (data instanceof WebAssembly.Module) module = data;
  else if (module) postMessage(reply(module, data));
});
