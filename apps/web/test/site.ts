// The page as it has been built, and its core, for making the files that tests use.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { convert, Format, listingOf } from "../src/files";
import { type Bytes, Core } from "../src/wasm";

export const SITE = process.env.NASCOM_SITE ?? "build/web";

let module: WebAssembly.Module | undefined;

export function makeCore(): Promise<Core> {
  const name = readdirSync(SITE).find((name) => name.endsWith(".wasm")) ?? "nascom.wasm";
  module ??= new WebAssembly.Module(readFileSync(join(SITE, name)));
  return Core.create(module);
}

export async function tapeOf(listing: string): Promise<Bytes> {
  return convert(await makeCore(), listingOf("", listing), Format.tape);
}
