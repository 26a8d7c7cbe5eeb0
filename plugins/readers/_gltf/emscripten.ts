/**
 * The options that start an Emscripten module from the WebAssembly at an npm address. Left to itself
 * it would read a file in Deno's cache, which a farm's worker may not.
 */
export async function optionsFor(address: string): Promise<object> {
  // @ts-expect-error TypeScript does not know source phase imports yet.
  const wasm: WebAssembly.Module = await import.source(address);
  const silent = (): void => {};
  return {
    print: silent,
    printErr: silent,
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(wasm, imports);
      done(instance);
      return instance.exports;
    },
  };
}
