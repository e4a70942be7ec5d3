// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { ContextCache } from "../../lib/decomposition/context_cache.ts";

const keyOf = (i) => 1 + i * 4_000_000_007;

/** Stores `count` entries, and gives the share that can be read back. None may read wrong. */
function recall(cache, count) {
  for (let i = 0; i < count; i++) cache.set(keyOf(i), -1 - i);
  let found = 0;
  for (let i = 0; i < count; i++) {
    const value = cache.get(keyOf(i));
    if (value !== 0) found++;
    if (value !== 0 && value !== -1 - i) assert.fail(`entry ${i} reads ${value}`);
  }
  return found / count;
}

Deno.test("a cache with room keeps most entries as it grows, and none once cleared", () => {
  const cache = new ContextCache(1 << 27);
  assert.ok(recall(cache, 800_000) > 0.85);
  cache.clear();
  assert.equal(cache.get(keyOf(799_999)), 0);
});

Deno.test("a full cache forgets, but never confuses keys", () => {
  const cache = new ContextCache(0), share = recall(cache, 20_000);
  assert.ok(share > 0 && share < 0.1);
  assert.equal(cache.get(keyOf(19_999)), -20_000);
});
