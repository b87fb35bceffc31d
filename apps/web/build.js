// Makes the page from src/ and the WebAssembly, and serves it or bundles its tests if asked.
//
//     node build.js BUILD_FOLDER [--serve PORT | --tests]
import { createHash } from "node:crypto";
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

import * as esbuild from "esbuild";

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { serve: { type: "string" }, tests: { type: "boolean" } },
});
const here = fileURLToPath(new URL(".", import.meta.url));
const root = resolve(here, "../..");
const build = resolve(positionals[0]);
const site = join(build, "web");
const wasm = join(build, "wasm/nascom.wasm");

async function namesIn(folder, ending) {
  return (await readdir(folder)).filter((name) => name.endsWith(ending)).sort();
}

/** Node runs no TypeScript of itself. */
async function importGenerator(name) {
  const outfile = join(build, `web-${name}.mjs`);
  const entryPoints = [join(here, "generate", name)];
  await esbuild.build({ entryPoints, outfile, bundle: true, platform: "node", format: "esm" });
  return import(pathToFileURL(outfile));
}

/** Writes the pictures, and returns the examples as src/editor/examples.ts takes them. */
async function makeGallery() {
  const { drawIcon, runExample } = await importGenerator("pictures");
  const module = await WebAssembly.compile(await readFile(wasm));
  await writeFile(join(site, "icon.png"), await drawIcon(module));
  const folder = join(root, "examples");
  const paths = (await namesIn(folder, ".bas")).map((name) => join(folder, name));
  const examples = [join(here, "src/editor/welcome.bas"), ...paths].map(async (path) => {
    const [name, text] = [basename(path, ".bas"), await readFile(path, "utf8")];
    const { png, slowTime } = await runExample(module, name, text);
    const picture = `example-${name}.png`;
    await writeFile(join(site, picture), png);
    return { name, text, picture, slowTime };
  });
  return Promise.all(examples);
}

/** An element that has `data-page` is filled with that page of the manual. */
async function makeDocument() {
  const { toHtml } = await importGenerator("reference");
  let html = await readFile(join(here, "src/index.html"), "utf8");
  for (const [mark, page] of html.matchAll(/ data-page="([^"]+)"\s*>/g)) {
    const contents = toHtml(await readFile(join(root, "docs", page), "utf8"));
    html = html.replace(mark, () => `>${contents}`);
  }
  await writeFile(join(site, "index.html"), html);
}

function bundle(entryPoints, constants = {}, entryNames = "[name]") {
  return esbuild.build({
    absWorkingDir: here,
    entryPoints,
    entryNames,
    outdir: site,
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox121", "safari16.4"],
    alias: { "nascom.wasm": wasm },
    loader: { ".wasm": "file" },
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
    metafile: true,
  });
}

/** It lists all the other files, and has a hash of them for its version. */
async function makeServiceWorker() {
  const names = await namesIn(site, "");
  const hash = createHash("sha256");
  for (const name of names) hash.update(await readFile(join(site, name)));
  const FILES = names.map((name) => (name === "index.html" ? "./" : name));
  await bundle(["src/keeping/service-worker.ts"], {
    FILES,
    VERSION: hash.digest("hex").slice(0, 16),
  });
}

/** Ours, and that of each package which has gone into the bundle. */
async function gatherLicences(inputs) {
  const packages = new Set(
    inputs.flatMap((path) => /node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const folders = [root, ...[...packages].sort().map((path) => join(here, path))];
  const texts = folders.map(async (folder) => {
    const name = folder === root ? "nascom" : folder.split("node_modules/").at(-1);
    return `==== ${name} ====\n\n${await readFile(join(folder, "LICENSE"), "utf8")}`;
  });
  return (await Promise.all(texts)).join("\n\n");
}

async function makePage() {
  await rm(site, { recursive: true, force: true });
  await mkdir(site);
  // A tab may start its worker long after a new version has come, so the name says which it wants.
  const worker = await bundle(["src/core/worker.ts"], {}, "[name]-[hash]");
  const { metafile } = await bundle(["src/main.ts", "src/style/style.css"], {
    EXAMPLES: await makeGallery(),
    WORKER_PATH: basename(Object.keys(worker.metafile.outputs)[0]),
  });
  await makeDocument();
  await copyFile(join(here, "src/manifest.json"), join(site, "manifest.json"));
  await copyFile(join(root, "packaging/nascom.svg"), join(site, "nascom.svg"));
  await writeFile(join(site, "licences.txt"), await gatherLicences(Object.keys(metafile.inputs)));
  await makeServiceWorker();
}

/** They go into one file, so that they share one browser. */
async function bundleTests() {
  const resolveDir = join(here, "test");
  const imports = (await namesIn(resolveDir, ".test.ts")).map((name) => `import "./${name}";`);
  await esbuild.build({
    stdin: { contents: imports.join("\n"), resolveDir },
    outfile: join(build, "web-test.cjs"),
    bundle: true,
    platform: "node",
    packages: "external",
    sourcemap: "inline",
  });
}

async function serve(port) {
  const server = await esbuild.context({});
  await server.serve({ servedir: site, host: "127.0.0.1", port });
  process.stdout.write(`The Nascom is at http://localhost:${port}/ until you press Ctrl-C.\n`);
}

await makePage();
if (values.tests) await bundleTests();
if (values.serve) await serve(Number(values.serve));
