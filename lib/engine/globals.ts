// The propagators of global functions are a sixth of the engine's code, and most problems have none.
import type { GlobalLoader } from "../globals/load.ts";
import { InternalError } from "../model/errors.ts";

let loader: typeof GlobalLoader | undefined;

/** Must have settled before a network with a global function goes to `buildState`. */
export async function importGlobals(): Promise<void> {
  loader ??= (await import("../globals/load.ts")).GlobalLoader;
}

export function globalLoader(...given: ConstructorParameters<typeof GlobalLoader>): GlobalLoader {
  if (!loader) throw new InternalError("the propagators of global functions are not loaded");
  return new loader(...given);
}
