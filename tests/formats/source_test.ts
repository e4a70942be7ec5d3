// @ts-nocheck: tests have no types
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { unpack, unpackByStreams, unpackOnDemand } from "../../lib/formats/archives/xz.ts";
import { readProblem } from "../../lib/formats/read.ts";
import { classify } from "../../lib/formats/suffixes.ts";
import { optimum } from "../support/brute_force.ts";
import { bytesOf, costsOf, inDirectory, read, SAMPLES } from "./support.ts";

const VARIANTS = {
  "byte-order mark": (text) => `\ufeff${text}`,
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "tabs": (text) => text.replaceAll(" ", "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "blank lines": (text) => text.replaceAll("\n", " \n\n "),
  "no last line end": (text) => text.trimEnd(),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "words far apart": (text) => text.replaceAll("\n", " ".repeat(30011) + "\n"),
};

for (const [format, text] of Object.entries(SAMPLES)) {
  Deno.test(`${format} means the same however it is saved`, async () => {
    const costs = costsOf(await read(format, text));
    for (const [name, vary] of Object.entries(VARIANTS)) {
      assert.deepEqual(costsOf(await read(format, vary(text))), costs, name);
    }
    const trickle = ReadableStream.from(Array.from(bytesOf(text), (byte) => Uint8Array.of(byte)));
    assert.deepEqual(costsOf(await readProblem(trickle, { format })), costs);
  });
}

/** The two lines of one problem, each in a stream of its own. */
const ARCHIVES = {
  gzip: [gzipSync("p 1 2 1 9 2\n"), gzipSync("1 0 3 1 1 5\n")],
  bzip2: [
    "QlpoOTFBWSZTWfkf+koAAAXYgAAQQAAwIEAAIAAhoH6oMA1ZFR4u5IpwoSHyP/SU",
    "QlpoOTFBWSZTWRKEX6YAAAPYAAAQQABqACAAIaeo2oMAaiKSeLuSKcKEgJQi/TA=",
  ].map((text) => Buffer.from(text, "base64")),
  xz: [
    "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQALcCAxIDIgMSA5IDIKAKu/od6RsdHFAAEkDKYY2NgftvN9AQAAAAAEWVo=",
    "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQALMSAwIDMgMSAxIDUKADCSdKmhezjcAAEkDKYY2NgftvN9AQAAAAAEWVo=",
  ].map((text) => Buffer.from(text, "base64")),
};

for (const [name, streams] of Object.entries(ARCHIVES)) {
  const archive = Buffer.concat(streams),
    message = `in: the ${name} archive is truncated or corrupt`;

  Deno.test(`${name} streams are read in a row`, async () => {
    assert.deepEqual(costsOf(await read("wcsp", archive)), [3n, 5n]);
  });

  Deno.test(`${name} is never read when cut or damaged`, async () => {
    for (let length = 5; length < archive.length; length++) {
      const whole = length === streams[0].length;
      await assert.rejects(
        read("wcsp", archive.subarray(0, length)),
        whole ? /the file ends/ : { message },
        `${length}`,
      );
    }
    for (let at = 5; at < archive.length; at++) {
      const damaged = Uint8Array.from(archive, (byte, k) => k === at ? byte ^ 4 : byte);
      await read("wcsp", damaged).then(
        (problem) => assert.deepEqual(costsOf(problem), [3n, 5n]),
        (error) => assert.equal(error.message, message),
      );
    }
  });
}

/** The same problem, with 300,000 blanks inside, and a stray word and a long comment behind. */
const PADDED_XZ = Buffer.from(
  "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc6SfdALtdADgIAiIRaTIAKIkLqKHII6CmDP3GZ88V3ZthhQRlKAEjTfc1JS" +
    "p0qwh2AnkMEZbmvvdX3/beHwyiGJe5M0L6tO5IhgjQmLSEufZMh+yMxJcbRvEBYUcqf6VPPRr6xANmbZsoiwLthnmA" +
    "Pcp+cUZxCCMBbRNXNE8en76ufDEVeYiIO5AmrIfM5F1/d+A3jKxr3JNIUn06kAkeURveMdc3j2d0VoOcBG7Mvdnoiq" +
    "2XLf8u65odus6wBlE9/4AAAJ15BbeMaQ2cAAHXAd7PJACLL55cscRn+wIAAAAABFla",
  "base64",
);

Deno.test("an xz archive is checked to its end before anything is said of its text", async () => {
  const warnings = [], options = { onWarning: (text) => warnings.push(text) };
  const damaged = Uint8Array.from(PADDED_XZ), message = /the xz archive is truncated or corrupt/;
  // The last byte of the checksum, which comes before the index and the footer.
  damaged[damaged.length - 25] ^= 1;
  for (const format of ["wcsp", "uai"]) {
    await assert.rejects(read(format, damaged, options), message);
  }
  assert.deepEqual(warnings, []);
  assert.deepEqual(costsOf(await read("wcsp", PADDED_XZ, options)), [3n, 5n]);
  assert.equal(warnings.length, 1);
  await assert.rejects(read("uai", PADDED_XZ), /expected MARKOV/);
});

Deno.test("a sound xz archive with a SHA-256 check or a filter is not called corrupt", async () => {
  const archives = [
    "/Td6WFoAAArh+wyhAgAhARYAAAB0L+WjAQANcCBjbmYgMSAxCjEgMAoAAABmQvP/T65vhppT8wO8dogCzsChavcx" +
    "aGxr8D80LPBIngABPg5Rg/uGGJtLmgEAAAAAClla",
    "/Td6WFoAAATm1rRGAgEEACEBFgANhjUfAQANcCBjbmYgMSAxCjEgMAoAAADzDbdyEerWYAABJg4IG+AEH7bzfQEA" +
    "AAAABFla",
  ];
  for (const archive of archives) {
    await assert.rejects(read("cnf", Buffer.from(archive, "base64")), /with the default options/);
  }
});

Deno.test("xz gives the same text on demand, in advance and through the library's streams", async () => {
  const archive = Buffer.concat([PADDED_XZ, ...ARCHIVES.xz]);
  const text = Buffer.concat(await Array.fromAsync(unpackByStreams(archive)));
  assert.deepEqual(Buffer.concat(await Array.fromAsync(unpack(archive))), text);
  const chunks = Array.from(unpackOnDemand(archive, text.length), (chunk) => chunk.slice());
  assert.deepEqual(Buffer.concat(chunks), text);
  assert.equal(unpackOnDemand(archive, text.length - 1), undefined);
});

Deno.test("suffixes count in any case, under an archive's, and as the user adds them", () => {
  assert.deepEqual(
    ["a.WCSP.gz", "a.lg", "a.uai.evid", "a.json", "a.gz"].map((path) => classify(path)),
    ["wcsp", "LG", "evid", undefined, undefined],
  );
  assert.equal(classify("a.json.xz", { cfn: ".json" }), "cfn");
  assert.equal(classify("a.wgz", { wcspgz: ".wgz" }), "wcsp");
});

Deno.test("evidence beside a compressed file is read unless other evidence is given", () =>
  inDirectory(async (directory) => {
    const path = `${directory}/net.uai.gz`;
    Deno.writeFileSync(path, gzipSync("MARKOV 1 2 1 1 0 2 0.5 1"));
    Deno.writeTextFileSync(`${directory}/net.uai.evid`, "1 0 0");
    assert.equal(optimum(await readProblem(path)), 6931472n);
    assert.equal(optimum(await readProblem(path, { evidence: bytesOf("0") })), 0n);
    await assert.rejects(readProblem(`${directory}/no.wcsp`), /no.wcsp: cannot read: no such file/);
  }));

const LARGE = bytesOf("1 1 -2 3 0\n".repeat(2e6));

Deno.test("a signal stops reading, unpacking and waiting", async () => {
  for (const source of [LARGE, gzipSync(LARGE), new ReadableStream()]) {
    const controller = new AbortController(), reason = new Error("enough");
    setTimeout(() => controller.abort(reason), 20);
    await assert.rejects(
      readProblem(source, { format: "wcnf", signal: controller.signal }),
      (error) => error === reason,
    );
  }
});

Deno.test("tables and unpacked text count against the memory limit", async () => {
  for (const source of [LARGE, gzipSync(LARGE)]) {
    await assert.rejects(read("wcnf", source, { memoryLimit: 1 }), /memory limit of 1 MB/);
  }
});
