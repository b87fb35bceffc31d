// The page as it has been built, a server for it, and its core, for making the files that tests use.
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { deflateSync } from "node:zlib";

import { convert, Format, listingOf } from "../src/core/files";
import { type Bytes, Core } from "../src/core/wasm";

export const SITE = process.env.NASCOM_SITE ?? "build/web";

const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".txt": "text/plain",
  ".svg": "image/svg+xml",
};

/** It serves the page from a folder, since that is harder to get right than from the top. */
export class Server {
  /** A test may change these, as a new version would. */
  readonly files = new Map(readdirSync(SITE).map((name) => [name, readFileSync(join(SITE, name))]));
  origin = "";
  home = "";
  private readonly http = createServer(({ url = "" }, response) => {
    const name = url.replace("/nascom/", "") || "index.html";
    const file = this.files.get(name);
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response
      .writeHead(file || name === "/favicon.ico" ? 200 : 404, { "Content-Type": type })
      .end(file);
  });

  static async start(): Promise<Server> {
    const server = new Server();
    await new Promise<void>((resolve) => server.http.listen(0, "127.0.0.1", resolve));
    server.origin = `http://127.0.0.1:${(server.http.address() as AddressInfo).port}`;
    server.home = `${server.origin}/nascom/`;
    return server;
  }

  stop(): void {
    this.http.close();
    this.http.closeAllConnections();
  }
}

/**
 * Intel HEX for a program that shows a star, and then answers each key with the key's code:
 * LD A,'*'; RST ROUT; RST RIN; SCAL B2HEX; JR back to RIN.
 */
export const KEY_CODES = ":081000003E2AF7CFDF6818FB60\n:00100001EF\n";

let module: WebAssembly.Module | undefined;

export function makeCore(): Promise<Core> {
  const name = readdirSync(SITE).find((name) => name.endsWith(".wasm")) ?? "nascom.wasm";
  module ??= new WebAssembly.Module(readFileSync(join(SITE, name)));
  return Core.create(module);
}

export async function tapeOf(listing: string): Promise<Bytes> {
  return convert(await makeCore(), listingOf("", listing), Format.tape);
}

export function linkTo(home: string, text: string): string {
  return `${home}#v1=${deflateSync(text).toString("base64url")}`;
}
