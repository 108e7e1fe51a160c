// A worker that answers one request at a time, and can be stopped at any moment.

import startBrotli, { decompress } from "brotli-dec-wasm/web";

import type { Questions, Reply, Request } from "./protocol";

interface Job {
  topic: string;
  request: object;
  /** With nothing if a later request has taken its place. */
  settle(reply?: Reply<never>): void;
}

/** How long a request may go on, in ms, once a later one has made it pointless. */
const PATIENCE = 400;

async function download(name: string): Promise<ArrayBuffer> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name}: ${response.status}`);
  return response.arrayBuffer();
}

/** The module comes packed with Brotli, as many hosts would send it as it is, at four times the size. */
const compiled = Promise.all([download("terp.bin"), startBrotli({ module_or_path: download("brotli.wasm") })]).then(([packed]) =>
  WebAssembly.compile(decompress(new Uint8Array(packed)) as Uint8Array<ArrayBuffer>),
);

export class Engine {
  private worker: Promise<Worker> | undefined;
  private running: Job | undefined;
  private waiting = new Map<string, Job>();

  /** Only the latest request on a topic gets a reply. */
  ask<Q extends keyof Questions>(topic: string, request: Request<Q>): Promise<Reply<Questions[Q][1]> | undefined> {
    return new Promise((settle) => {
      this.waiting.get(topic)?.settle();
      this.waiting.set(topic, { topic, request, settle });
      const outdated = this.running;
      if (outdated?.topic === topic) {
        outdated.settle();
        setTimeout(() => this.running === outdated && this.stop(), PATIENCE);
      }
      this.next();
    });
  }

  stop(failure = "Stopped."): void {
    void this.worker?.then((worker) => worker.terminate(), () => {});
    this.worker = undefined;
    this.finish({ failure });
  }

  private finish(reply: Reply<never>): void {
    this.running?.settle(reply);
    this.running = undefined;
    this.next();
  }

  private next(): void {
    const [job] = this.waiting.values();
    if (this.running || !job) return;
    this.waiting.delete(job.topic);
    this.running = job;
    (this.worker ??= this.spawn()).then(
      (worker) => worker.postMessage(job.request),
      (error: unknown) => this.stop(`terp could not be loaded (${String(error)}). The page must come from a web server.`),
    );
  }

  private spawn(): Promise<Worker> {
    const spawned: Promise<Worker> = compiled.then((module) => {
      const worker = new Worker("worker.js");
      worker.addEventListener("message", ({ data }: MessageEvent<Reply<never>>) => this.worker === spawned && this.finish(data));
      worker.addEventListener("error", () => this.worker === spawned && this.stop("terp has stopped unexpectedly. Your text is safe."));
      worker.postMessage(module);
      return worker;
    });
    return spawned;
  }
}
