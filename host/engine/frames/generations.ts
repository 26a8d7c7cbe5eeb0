/** A cache that keeps what the last frame used and no more, so that it does not grow with frames. */
export class Generations<Key, Value> {
  #current = new Map<Key, Value>();
  #previous = new Map<Key, Value>();

  /** Starts the next frame. */
  advance(): void {
    this.#previous = this.#current;
    this.#current = new Map();
  }

  /** What the frame before this one left for a key. */
  previous(key: Key): Value | undefined {
    return this.#previous.get(key);
  }

  set(key: Key, value: Value): void {
    this.#current.set(key, value);
  }

  /** The value from this frame or the one before, or else a new one. */
  get(key: Key, make: () => Value): Value {
    const value = this.#current.get(key) ?? this.#previous.get(key) ?? make();
    this.#current.set(key, value);
    return value;
  }
}
