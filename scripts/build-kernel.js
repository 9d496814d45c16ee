// Compiles the AssemblyScript neighbor query into a TypeScript module of deflated base64 text, which loads
// the same way in Node, in a worker and in any bundler. Does nothing if that module is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

const FOLDER = "src/kernel";
const OUTPUT = `${FOLDER}/binary.generated.ts`;
const FLAGS =
  "-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort= --disableWarning 112";
const SHARED_FLAGS = "--enable threads --sharedMemory --maximumMemory 65536";

async function compile(flags) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(
    [`${FOLDER}/assembly/index.ts`, "--outFile", "kernel.wasm", ...flags.split(" ")],
    {
      // A decorator on a function is not TypeScript, and would hide the kernel from the linter.
      readFile: (name) =>
        existsSync(name) ? readFileSync(name, "utf8").replaceAll("// @inline", "@inline") : null,
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  return Buffer.from(binary);
}

/** Of all that decides the binary: its source, these flags, and the compiler's version. */
function fingerprint() {
  const sources = readdirSync(`${FOLDER}/assembly`, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${FOLDER}/assembly/${name}`)
    .sort();
  const hash = createHash("sha256");
  for (const path of [...sources, "scripts/build-kernel.js", "node_modules/assemblyscript/package.json"])
    hash.update(readFileSync(path));
  return hash.digest("hex").slice(0, 16);
}

const heading = `// Written by scripts/build-kernel.js from the sources ${fingerprint()}.`;
if (!existsSync(OUTPUT) || !readFileSync(OUTPUT, "utf8").startsWith(heading)) {
  const [unshared, shared] = [await compile(FLAGS), await compile(`${FLAGS} ${SHARED_FLAGS}`)];
  let common = 0;
  while (common < unshared.length && unshared.at(-1 - common) === shared.at(-1 - common)) common++;
  // Base64 hides repeats from a server's gzip, so the bytes are deflated first.
  const packed = (bytes) => deflateSync(bytes, { level: 9 }).toString("base64");
  writeFileSync(
    OUTPUT,
    `${heading}
// A module must declare whether its memory is shared, hence two heads for one body.
export const headForPrivateMemory: string = "${packed(unshared.subarray(0, -common))}";
export const headForSharedMemory: string = "${packed(shared.subarray(0, -common))}";
export const body: string = "${packed(shared.subarray(-common))}";
`,
  );
}
