// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { readClusters, readCover, readOrder, readSolution } from "../../lib/formats/side_files.ts";
import { bytesOf, read, SAMPLES } from "./support.ts";

const problem = await read(
  "cfn",
  '{{p <9} {"room 1": ["open", "open door"], "b": [x y z], "c": 2} {}}',
);

Deno.test("a solution has indexes, names or pairs, and the last one counts", async () => {
  for (
    const text of [
      " 1 2 0",
      "0 0 0\r\n1 2 0\r\n",
      "1\n2\n0",
      "open door z 0",
      "room 1=open door b=z c=0",
      "c=0 b=2 room 1=1",
    ]
  ) {
    assert.deepEqual(await readSolution(bytesOf(text), problem), [1, 2, 0], text);
  }
});

Deno.test("orders, covers and clusters are read", async () => {
  assert.deepEqual(await readOrder(bytesOf("\ufeff2 0\n1"), problem), [2, 0, 1]);
  assert.deepEqual(await readClusters(bytesOf(" 0 1\n\n1 2"), problem), [[0, 1], [1, 2]]);
  assert.deepEqual(await readCover(bytesOf("4 -1 0 1\r\n\r\n2 4 1 2"), problem), [
    { id: 4, parent: -1, variables: [0, 1], line: 1 },
    { id: 2, parent: 0, variables: [1, 2], line: 3 },
  ]);
});

Deno.test("a side file must fit the problem", async () => {
  for (
    const [reader, text, message] of [
      [readSolution, "1 2", /2 values, for 3/],
      [readSolution, "1 2 0 0", /4 values, for 3/],
      [readSolution, "0 0 0\n1 3 0", /input:2: "3" is not one of/],
      [readOrder, "0 1 1", /twice/],
      [readOrder, "0 2", /variable 1/],
      [readCover, "0 -1 0\n1 5 1", /input:2: the parent 5/],
      [readClusters, "0 3", /found 3/],
    ]
  ) await assert.rejects(reader(bytesOf(text), problem), message);
});

Deno.test("evidence comes with or without a sample count, but in one sample", async () => {
  const observed = async (text) =>
    (await read("uai", SAMPLES.uai, { evidence: bytesOf(text) })).functions.slice(5).map((
      { scope },
    ) => scope[0]);
  assert.deepEqual(await observed("1 0 0"), [0]);
  assert.deepEqual(await observed("/* Evidence */\n1\n2 1 0 2 1"), [1, 2]);
  assert.deepEqual(await observed("2\n1 0\n3 1"), [1, 3]);
  await assert.rejects(observed("2\n1 0 0\n1 0 1"), /2 samples/);
  await assert.rejects(observed("1 2 3"), /evidence:1: .*found 3/);
});
