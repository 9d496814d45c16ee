// What a page loads to run a scene of its own on one thread, if it imports only `createSimulation`.
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "vite";

export const MAX_BUNDLE_KB = 125;

const LIBRARY = fileURLToPath(new URL("../dist/lib/index.js", import.meta.url));
const PAGE = `import { createSimulation } from ${JSON.stringify(LIBRARY)};
createSimulation({ species: { boid: {} } }, { threads: 1 }).then((simulation) => simulation.step());`;

export function gzippedKb(files) {
  return files.reduce((sum, contents) => sum + gzipSync(contents).length, 0) / 1000;
}

export async function bundle({ atMost }) {
  const { output } = await build({
    configFile: false,
    logLevel: "error",
    plugins: [
      {
        name: "page",
        resolveId: (id) => (id === "page" ? id : null),
        load: (id) => (id === "page" ? PAGE : null),
      },
    ],
    build: { write: false, rolldownOptions: { input: "page" } },
  });
  // The entry, the kernel and all that they import outright.
  // tests/built/package.test.ts counts what a browser really fetches.
  const loaded = new Set(output.filter(({ isEntry, name }) => isEntry || name === "binary.generated"));
  for (const { imports } of loaded)
    for (const chunk of output) if (imports.includes(chunk.fileName)) loaded.add(chunk);
  atMost(
    "kB that createSimulation loads, minified and gzipped",
    gzippedKb([...loaded].map(({ code }) => code)),
    MAX_BUNDLE_KB,
  );
}
