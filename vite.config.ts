import { defineConfig, type Plugin } from "vite";
import { buildStandalone } from "./scripts/build-standalone.js";

/** Shared memory, and so threads, need a cross-origin isolated page. */
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Under `npm run dev`, the template of an exported file is built when the page asks for it. */
const standalone: Plugin = {
  name: "standalone",
  configureServer({ middlewares }) {
    middlewares.use("/standalone.json", (_request, response, fail) => {
      buildStandalone().then((json: string) => response.end(json), fail);
    });
  },
};

export default defineConfig({
  // Relative, so that the page works under any path of any static host.
  base: "./",
  build: {
    outDir: "dist/page",
    chunkSizeWarningLimit: 1200,
    rolldownOptions: {
      // The library loads the presets on demand, and the page lists them from the start.
      checks: { ineffectiveDynamicImport: false },
      output: {
        codeSplitting: {
          groups: [
            { name: "three", test: /node_modules.three/ },
            // In one chunk, or uPlot might run before the language that it reads has been mended.
            { name: "charts", test: /node_modules.uplot|src.ui.locale/ },
          ],
        },
      },
    },
  },
  plugins: [standalone],
  worker: { format: "es" },
  server: { headers },
});
