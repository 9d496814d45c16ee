import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import open from "open";
import sirv from "sirv";
import { SceneError } from "../ecs/errors.ts";
import { presetNames } from "../scenes/presets.ts";
import type { SceneFile } from "../scenes/scene-file.ts";
import { fittedLevel } from "../tracks/fitted-level.ts";
import type { Recording } from "../tracks/recording.ts";
import { addAreaOptions } from "./areas.ts";
import { addLevelOptions } from "./level.ts";
import { checked, isPreset, loadPluginFiles, loadScene, noSuchFile, startScene, withChange } from "./load.ts";
import { pluginOption, type SceneOptions, wholeNumber } from "./options.ts";
import { pluginResources, type Resource } from "./play-plugins.ts";
import { serveTracks } from "./play-tracks.ts";
import { addStartFromOptions } from "./tracks.ts";

/** Always the same if it is free, because the browser keeps slots and the autosave by port. */
const USUAL_PORT = 4280;
const LOOPBACK = "127.0.0.1";
const PAGE = fileURLToPath(new URL("../../page", import.meta.url));

interface PlayOptions extends SceneOptions {
  tracks?: string;
  port?: number;
  open: boolean;
}

export function addPlay(program: Command): void {
  const command = program
    .command("play", { isDefault: true })
    .description("serve the page on this computer and open it (the default command)")
    .argument("[SCENE]", "a scene file or a preset's name")
    .option("--port <N>", `default: ${USUAL_PORT}, or any free one`, wholeNumber(0, 65535))
    .option("--no-open", "only print the address")
    .addOption(pluginOption())
    .option("--tracks <FILE>", "play recorded tracks beside the scene")
    .action(play);
  addLevelOptions(command);
  addAreaOptions(command);
  addStartFromOptions(command);
  program.hook("preSubcommand", () => checkFirstWord(program));
}

/** As the default command, `play` is where a misspelled one would end up, with a complaint about its options. */
function checkFirstWord({ args: [word], commands }: Command): void {
  const known = [...commands.map((command) => command.name()), ...presetNames];
  if (word && /^\w[\w-]*$/.test(word) && !known.includes(word) && !existsSync(word))
    throw noSuchFile(word, "command or preset", known);
}

async function play(name: string | undefined, options: PlayOptions): Promise<void> {
  const plugins = await loadPluginFiles(options.plugin);
  const named = name === undefined && options.level === undefined ? undefined : loadScene(name, options);
  const tracks = await serveTracks(options, named && checked(named).settings.world.dt);
  const isChanged = (options.level ?? options.solid ?? options.zone ?? options.exit ?? tracks) !== undefined;
  const isFile = isChanged || (name !== undefined && !isPreset(name));
  const resources = new Map(tracks?.resources);
  if (isFile) {
    const json = await checkedJson(name, options, named, tracks?.recording);
    resources.set("/scene.json", { type: "application/json", read: () => json });
  }
  const server = createServer(guarded(handler(resources, plugins)));
  await listen(server, options.port);
  const query = isFile
    ? `?file=scene.json${tracks ? "&tracks" : ""}`
    : name === undefined
      ? ""
      : `?scene=${name}`;
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${query}`;
  console.log(url);
  console.error("Parvi is running at that address. Ctrl+C stops it.");
  if (!options.open) return;
  if (!(await launch(url))) console.error("No browser could be started, so open the address yourself.");
}

/** A launcher that finds no browser starts well enough, and says so only by its exit status. */
async function launch(url: string): Promise<boolean> {
  try {
    const launcher = await open(url);
    if (launcher.exitCode === null && launcher.signalCode === null) await once(launcher, "exit");
    return launcher.exitCode === 0;
  } catch {
    return false;
  }
}

/** Whatever goes wrong with a request ends that request alone. */
function guarded(listener: RequestListener): RequestListener {
  return (request, response) => {
    // A file can be gone by now, as during a rebuild.
    response.on("pipe", (file) => {
      file.on("error", () => response.destroy());
      response.on("close", () => file.destroy());
    });
    try {
      listener(request, response);
    } catch {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  };
}

/** A bad scene is reported here in the terminal, before anything is served. */
async function checkedJson(
  name: string | undefined,
  options: PlayOptions,
  named?: SceneFile,
  recording?: Recording,
): Promise<string> {
  let scene = named ?? loadScene(name, options, [], recording && fittedLevel(recording));
  // With no scene, the tracks are all that is to be seen.
  if (recording && name === undefined) scene = withChange(scene, "--tracks", "spawn", []);
  await (await startScene(scene, { threads: 1 })).dispose();
  return JSON.stringify(scene.value);
}

function handler(resources: Map<string, Resource>, plugins: string[]): RequestListener {
  const ofPlugins = pluginResources(plugins, PAGE);
  const find = (path: string): Resource | undefined => resources.get(path) ?? ofPlugins(path);
  // sirv lists the folder once, and serves only what was on that list.
  const page = sirv(PAGE, { etag: true, maxAge: 0 });
  return (request, response) => {
    // These two isolate the page, which shared memory and so threads need.
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    if (request.method !== "GET" && request.method !== "HEAD")
      return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
    // A server may always answer with the whole file, and sirv gets odd ranges wrong.
    delete request.headers.range;
    const resource = find((request.url ?? "").split("?")[0]);
    if (!resource) return page(request, response);
    // Another site could point a name of its own at this computer, and so read the user's files.
    if (!/^(localhost|127\.0\.0\.1)(:\d+)?$/.test(request.headers.host ?? ""))
      return void response.writeHead(403).end();
    const body = resource.read();
    if (body === undefined) return void response.writeHead(404).end();
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    response.writeHead(200, { "Content-Type": resource.type, "Cache-Control": "no-store" }).end(body);
  };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    if (port === undefined) return await listen(server, 0);
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const cause = isTaken ? "is in use" : "cannot be used";
    throw new SceneError(`${cause}. Choose another, or leave --port out.`, [], `port ${port}`);
  }
}
