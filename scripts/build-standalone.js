// Builds the page as the template of an exported file. src/scenes/standalone.ts fills it in.
import { gzipSync } from "node:zlib";
import { build } from "vite";

/** A worker needs a file of its own. Starting one then throws, and its work falls back to the main thread. */
const withoutWorkers = {
  name: "without-workers",
  enforce: "pre",
  transform: {
    filter: { code: "new Worker(" },
    handler: (code) => code.replace(/(?<=new Worker\(\s*new URL\()"[^"]+", import\.meta\.url/g, '""'),
  },
};

/** Runs in the exported file. Packed, the code takes less than half the room, and none of it can be read as HTML. */
async function unpack() {
  const { program } = JSON.parse(document.getElementById("parvi-template").textContent);
  const bytes = Uint8Array.from(atob(program), (letter) => letter.charCodeAt(0));
  const code = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const text = await new Response(code).text();
  document.head.append(Object.assign(document.createElement("script"), { type: "module", text }));
}

/** Returns the template as JSON. */
export async function buildStandalone() {
  const { output } = await build({
    configFile: false,
    logLevel: "warn",
    define: { PARVI_STANDALONE: "true" },
    plugins: [withoutWorkers],
    build: {
      write: false,
      modulePreload: false,
      cssCodeSplit: false,
      assetsInlineLimit: Infinity,
      chunkSizeWarningLimit: Infinity,
      reportCompressedSize: false,
      rolldownOptions: { checks: { ineffectiveDynamicImport: false }, output: { codeSplitting: false } },
    },
  });
  const [html, css, js] = [".html", ".css", ".js"].map((ending) =>
    output.find(({ fileName }) => fileName.endsWith(ending)),
  );
  if (output.length !== 3)
    throw new Error(`An exported page cannot hold all of ${output.map(({ fileName }) => fileName)}.`);
  const shell = html.source
    .replace(
      /<script type="module".*?<\/script>/,
      () => `<script type="module">await (${unpack})();</script>`,
    )
    .replace(/<link rel="stylesheet".*?>/, () => `<style>${css.source}</style>`);
  return JSON.stringify({ shell, program: gzipSync(js.code).toString("base64") });
}
