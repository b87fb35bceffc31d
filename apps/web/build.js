// Makes the page from src/ and the WebAssembly, and serves it or bundles its tests if asked.
//
//     node build.js BUILD_FOLDER [--serve PORT | --tests]
import { copyFile, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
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

async function namesIn(folder, ending) {
  return (await readdir(folder)).filter((name) => name.endsWith(ending)).sort();
}

async function readExamples() {
  const folder = join(root, "examples");
  return Promise.all(
    (await namesIn(folder, ".bas")).map(async (name) => ({
      name: basename(name, ".bas"),
      text: await readFile(join(folder, name), "utf8"),
    })),
  );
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
  const { metafile } = await esbuild.build({
    absWorkingDir: here,
    entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css", "src/index.html"],
    outdir: site,
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox121", "safari16.4"],
    alias: { "nascom.wasm": join(build, "wasm/nascom.wasm") },
    loader: { ".wasm": "file", ".html": "copy" },
    define: { EXAMPLES: JSON.stringify(await readExamples()) },
    metafile: true,
  });
  await copyFile(join(root, "packaging/nascom.svg"), join(site, "nascom.svg"));
  await writeFile(join(site, "licences.txt"), await gatherLicences(Object.keys(metafile.inputs)));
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
