// What `nascom check` and `nascom renumber` do, for the editor's text.
import { listingOf, withFile } from "./files";
import { type Core, decode, Refusal, type Remark } from "./wasm";

export interface Finding extends Remark {
  kind: "error" | "warning";
}

/** Text that cannot be read as a listing at all has one finding, which says why. */
export function check(core: Core, text: string): Finding[] {
  try {
    const [findings, warnings] = core.withWarnings(() =>
      withFile(core, listingOf("", text), (file) =>
        core.objects<Finding>((c) => c.check_listing(file)),
      ),
    );
    return [...warnings.map((warning): Finding => ({ ...warning, kind: "warning" })), ...findings];
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [{ line: error.line, message: error.message, kind: "error" }];
  }
}

export function renumber(core: Core, text: string, first: number, step: number): string {
  return decode(
    core.lend(text, (at, size) => core.bytes((c) => c.renumber_listing(at, size, first, step))),
  );
}
