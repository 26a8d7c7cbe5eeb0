/** What unused entries may hold in all, in bytes, in case a later frame wants them again. */
const SPARE_BYTES = 2 ** 25;

/** What is taken for an entry's own objects, and for one whose arrays cannot be seen. */
const LEAST_BYTES = 2 ** 16, UNKNOWN_BYTES = 2 ** 23;

interface Entry {
  readonly value: Promise<unknown>;
  bytes: number;
  /** Whether it was asked for since the last `trim`. */
  wanted: boolean;
}

/** The bytes of the typed arrays among an asset's members, and among their own. Getters are not run. */
function arrayBytes(value: unknown, depth = 2): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null || depth === 0) return 0;
  return Object.values(Object.getOwnPropertyDescriptors(value))
    .reduce((sum, member) => sum + arrayBytes(member.value, depth - 1), 0);
}

/** Parsed files, in the order of their last use, so that an animation can forget old ones. */
export class AssetCache {
  readonly #entries = new Map<unknown, Entry>();

  get<T>(key: unknown, make: () => Promise<T>): Promise<T> {
    const entry = this.#entries.get(key) ?? measured(make());
    entry.wanted = true;
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    return entry.value as Promise<T>;
  }

  /** Of the entries that were not asked for since the last call, keeps only the most recent few. */
  trim(): void {
    let spare = 0;
    for (const [key, entry] of [...this.#entries].reverse()) {
      if (!entry.wanted && (spare += entry.bytes) > SPARE_BYTES) this.#entries.delete(key);
      entry.wanted = false;
    }
  }
}

function measured(value: Promise<unknown>): Entry {
  const entry = { value, bytes: LEAST_BYTES, wanted: true };
  value.then((asset) => entry.bytes += arrayBytes(asset) || UNKNOWN_BYTES, () => {});
  return entry;
}
