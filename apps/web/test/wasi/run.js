// Runs a WASI command, which sees the current folder and nothing else.
//
//     node --no-warnings run.js PROGRAM.wasm [ARGUMENT...]
import { readFileSync } from "node:fs";
import process from "node:process";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const options = { version: "preview1", args, preopens: { ".": "." }, returnOnExit: true };
const wasi = new WASI(options);
const program = new WebAssembly.Module(readFileSync(args[0]));
const instance = new WebAssembly.Instance(program, { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
