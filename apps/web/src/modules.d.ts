/** build.js copies the WebAssembly beside the page, and this is its address. */
declare module "nascom.wasm" {
  const path: string;
  export default path;
}
