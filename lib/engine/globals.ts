// The propagators of global functions are a sixth of the engine's code, and most problems have none.
import type { Family, GlobalLoader } from "../globals/load.ts";
import { InternalError } from "../model/errors.ts";

let loader: typeof GlobalLoader | undefined;

/** Must have settled before `buildState` meets a function of these families, by default any. */
export async function importGlobals(families?: Family[]): Promise<void> {
  const { GlobalLoader, importFamilies } = await import("../globals/load.ts");
  await importFamilies(families);
  loader = GlobalLoader;
}

export function globalLoader(...given: ConstructorParameters<typeof GlobalLoader>): GlobalLoader {
  if (!loader) throw new InternalError("the propagators of global functions are not loaded");
  return new loader(...given);
}
