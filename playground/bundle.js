import { build } from "esbuild";

const examples = [".mc", ".ru", ".scm", ".cfg", ".ebnf", ".y", ".lalrpop", ".jff", ".ml"];

await build({
  entryPoints: ["page/index.html", "page/icon.svg", "page/style.css", "page/main.ts", "page/worker.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
  loader: { ".html": "copy", ".svg": "copy", ...Object.fromEntries(examples.map((it) => [it, "text"])) },
});
