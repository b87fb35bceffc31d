// Opening a ZIP file. The core says what each member is and which is meant, as for the command.
import { type Bytes, type Core, decode, Refusal } from "./wasm";
import { Zip } from "./zip";

/** As in host/archive/archive.h. */
const MOST_MEMBERS = 65535;
export const DEEPEST_ARCHIVE = 3;
export const MAX_ZIP_SIZE = 512 << 20;

/** One of the `members` that `nascom info --json` prints; see docs/files.md. */
export interface Member {
  name: string;
  kind: string;
  description: string;
  size: number;
  /** None is, if several could be meant. */
  chosen: boolean;
}

export function isZip(core: Core, head: Bytes): boolean {
  return core.lend(head, (data, size) => core.call((c) => c.is_zip(data, size))) !== 0;
}

export class Archive {
  readonly members: Member[];
  private readonly zip: Zip;

  constructor(
    private readonly core: Core,
    name: string,
    bytes: Bytes,
  ) {
    this.zip = new Zip(bytes, MOST_MEMBERS);
    const json = this.withArchive((archive) =>
      core.lend(name, (text) => core.bytes((c) => c.list_members(archive, text))),
    );
    this.members = JSON.parse(decode(json)) as Member[];
  }

  unpack(member: Member): Bytes {
    const place = this.members.indexOf(member);
    return this.withArchive((archive) => this.core.bytes((c) => c.unpack_member(archive, place)));
  }

  /** The notes and ROM images that go with a member. One that cannot be unpacked is left out. */
  companionsOf(member: Member): Bytes[] {
    const place = this.members.indexOf(member);
    const found = this.withArchive((archive) =>
      this.core.objects<{ place: number }>((c) => c.list_companions(archive, place)),
    );
    return found.flatMap(({ place }) => {
      try {
        return [this.unpack(this.members[place])];
      } catch (error) {
        if (error instanceof Refusal) return [];
        throw error;
      }
    });
  }

  /** Gives `use` an archive_t that is freed afterwards. */
  private withArchive<T>(use: (archive: number) => T): T {
    const { core, zip } = this;
    const archive = core.call((c) => c.create_archive());
    core.unpacker = (index, out) => zip.unpack(zip.entries[index], out);
    try {
      zip.entries.forEach(({ name, size }, index) =>
        core.lend(name, (text) => core.call((c) => c.add_member(archive, index, text, size))),
      );
      return use(archive);
    } finally {
      core.unpacker = undefined;
      core.call((c) => c.free_archive(archive));
    }
  }
}
