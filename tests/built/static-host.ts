// A static host with the headers that threads need and a real content security policy, whose reports it collects.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import sirv from "sirv";
import { onTestFinished } from "vitest";
import { ROOT } from "./processes.ts";

export const [LIBRARY_POLICY, PAGE_POLICY] = readFileSync(join(ROOT, "docs/library.md"), "utf8").match(
  /(?<=^Content-Security-Policy: ).*/gm,
);

export const withoutWasm = (policy) => policy.replace(" 'wasm-unsafe-eval'", "");

/** `html` stands in for the folder's index.html. `fetched` gains the path of each script, and `reports` each violation. */
export async function hostFolder(folder, html, policy?) {
  const [fetched, reports] = [[], []];
  const files = sirv(folder, { dev: true });
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://host");
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    if (policy) response.setHeader("Content-Security-Policy", `${policy}; report-uri /report`);
    if (pathname.endsWith(".js")) fetched.push(pathname);
    if (pathname === "/report") reports.push((await json(request))["csp-report"]);
    if (pathname === "/") response.setHeader("Content-Type", "text/html").end(html);
    else files(request, response, () => response.writeHead(204).end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/`, fetched, reports };
}
