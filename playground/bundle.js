// Writes dist/, given the path of the compiled module.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";

import { build } from "esbuild";

const examples = [".mc", ".ru", ".scm", ".cfg", ".ebnf", ".y", ".lalrpop", ".jff", ".ml"];

await build({
  entryPoints: ["page/index.html", "page/icon.svg", "page/style.css", "page/main.ts", "page/worker.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
  // Only as a default that is not used.
  define: { "import.meta.url": "location.href" },
  loader: { ".html": "copy", ".svg": "copy", ...Object.fromEntries(examples.map((it) => [it, "text"])) },
});

const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
writeFileSync("dist/terp.bin", brotliCompressSync(readFileSync(process.argv[2] ?? ""), { params }));
copyFileSync(new URL(import.meta.resolve("brotli-dec-wasm/web/bg.wasm")), "dist/brotli.wasm");
