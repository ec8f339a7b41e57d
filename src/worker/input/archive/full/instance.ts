/** A running copy of a library that was compiled from C, and the means to call it. */

const PAGE_BYTES = 65_536;

export class Instance {
  readonly #exports: WebAssembly.Exports;

  /** Throws where the page's policy or the runtime forbids WebAssembly. */
  static async start(module: WebAssembly.Module): Promise<Instance> {
    let instance: Instance;
    const imports: Record<string, Record<string, unknown>> = {};
    for (const { module: group, name } of WebAssembly.Module.imports(module)) {
      imports[group] ??= {};
      imports[group][name] = (...values: number[]): number => instance.#answer(name, values);
    }
    instance = new Instance((await WebAssembly.instantiate(module, imports as WebAssembly.Imports)).exports);
    return instance;
  }

  private constructor(exports: WebAssembly.Exports) {
    this.#exports = exports;
  }

  /** Any call may grow the memory, which spoils earlier views of it. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.#memory.buffer);
  }

  call(name: string, ...values: number[]): number {
    return (this.#exports[name] as (...values: number[]) => number)(...values);
  }

  /** The field of a C structure. Every field here takes four bytes, so `index` counts in those. */
  field(structure: number, index: number): number {
    return new DataView(this.#memory.buffer).getUint32(structure + 4 * index, true);
  }

  /** Sets the fields from `index` on. */
  setFields(structure: number, index: number, ...values: number[]): void {
    new Uint32Array(this.#memory.buffer, structure).set(values, index);
  }

  get #memory(): WebAssembly.Memory {
    return this.#exports.memory as WebAssembly.Memory;
  }

  /** What Emscripten's own script would do. The other imports only print a failed assertion. */
  #answer(name: string, values: number[]): number {
    if (name === 'emscripten_resize_heap') this.#memory.grow(Math.ceil((values[0] - this.bytes.length) / PAGE_BYTES));
    else if (name === 'emscripten_memcpy_big') this.bytes.copyWithin(values[0], values[1], values[1] + values[2]);
    else if (name !== 'emscripten_notify_memory_growth') throw new WebAssembly.RuntimeError(name);
    return 1;
  }
}
