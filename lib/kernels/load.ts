const PAGE_BYTES = 1 << 16;

/** `atob` takes 4 ms to load, so it serves older browsers only. */
function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.fromBase64?.(base64) ?? Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));
}

/**
 * Returns a function that instantiates a generated module over a memory of the caller's. The module
 * is compiled at first use, so that a run which needs no kernel pays nothing.
 */
export function kernelLoader<Kernels>(base64: string): (memory: WebAssembly.Memory) => Kernels {
  let module: WebAssembly.Module | undefined;
  return (memory) => {
    module ??= new WebAssembly.Module(decode(base64));
    // Each instance's own exports object has a shape of its own, and a copy does not.
    return { ...new WebAssembly.Instance(module, { env: { memory } }).exports } as Kernels;
  };
}

/** A zeroed memory of at least `bytes`. Pages that are never touched take no room. */
export function allocateMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}
