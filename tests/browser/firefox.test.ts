// Playwright cannot drive a stock Firefox, so the page is served with a script that reports back.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import sirv from "sirv";
import { expect, onTestFinished, test } from "vitest";
import { ROOT, scratchFolder } from "../built/processes.ts";
import { run } from "../helpers.ts";

const hasFirefox = ["firefox-esr", "xvfb-run"].every((name) => spawnSync("which", [name]).status === 0);

const REPORTER = `<script type="module">
  const apology = () => document.querySelector("body > .apology")?.textContent;
  while (!window.parvi && !apology()) await new Promise((resolve) => setTimeout(resolve, 50));
  const play = async ({ simulation }) => {
    await simulation.startThreads();
    await simulation.step(10);
    return JSON.stringify(simulation.snapshot());
  };
  fetch("/report", { method: "POST", body: apology() ?? (await play(window.parvi).catch(String)) });
</script>`;

test.skipIf(!hasFirefox)("Firefox starts the page, and computes the very bits that Node does", async () => {
  const files = sirv(join(ROOT, "dist/page"));
  const server = createServer(async (request, response) => {
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    if (request.url === "/report") server.emit("report", await text(request));
    if (!request.url.startsWith("/?")) return files(request, response);
    response.setHeader("Content-Type", "text/html");
    response.end(readFileSync(join(ROOT, "dist/page/index.html")) + REPORTER);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const profile = scratchFolder();
  // Firefox's own calls home go to this server, and so nowhere.
  const { port } = server.address();
  const preferences = {
    "webgl.force-enabled": true,
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
    "network.proxy.failover_direct": false,
  };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const address = `http://127.0.0.1:${port}/?scene=murmuration&paused=1`;
  const firefox = spawn("xvfb-run", ["-a", "firefox-esr", "--no-remote", "--profile", profile, address], {
    detached: true,
    stdio: "ignore",
    env: { ...process.env, HOME: profile },
  });
  const ended = once(firefox, "close");
  onTestFinished(async () => {
    if (firefox.exitCode === null) process.kill(-firefox.pid);
    await ended;
    server.close().closeAllConnections();
  });
  const [report] = await Promise.race([once(server, "report"), ended.then(() => ["Firefox quit"])]);
  expect(report === JSON.stringify(await run("murmuration", 10)), report.slice(0, 200)).toBe(true);
});
