/** The agents and the scenery as one object in a three.js scene of the user's own. */

import { type Camera, Group, Matrix4, Plane, Ray, Vector2, Vector3, type WebGLRenderer } from "three";
import { checkKeys } from "../scenes/check-scene.ts";
import { refreshScenery } from "../simulation/derived/refresh.ts";
import { Engine } from "../simulation/engine.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { AgentLayer } from "./agents.ts";
import { createFrameUniforms } from "./batches.ts";
import { Sample } from "./sample.ts";
import { SceneryLayer } from "./scenery.ts";

// biome-ignore lint/suspicious/noTsIgnore: it is for the declaration file, where the import may fail
/** @ts-ignore Only those who call `createLayer` need @types/three. */
type Object3D = import("three").Object3D;

export type SimulationLayer = Object3D & {
  /** Below 1, shows the agents that far along their last step. */
  progress: number;
  dispose(): void;
};

export interface LayerOptions {
  /** Whether obstacles, zones, paths and targets are drawn too. Default: true. */
  scenery?: boolean;
}

/** The world's point (x, y) is the layer's (x, y, 0). It keeps up with the simulation by itself. */
export function createLayer(simulation: Simulation, options: LayerOptions = {}): SimulationLayer {
  if (!(simulation instanceof Engine))
    throw new TypeError("createLayer needs the simulation that createSimulation resolves to.");
  checkKeys(options, ["scenery"]);
  const frame = createFrameUniforms();
  const agents = new AgentLayer(frame);
  const scenery = options.scenery === false ? undefined : new SceneryLayer(frame);
  const sample = new Sample();
  const parts = [...(scenery?.layers ?? []), agents.batches];
  let shownVersion = -1;

  const dispose = (): void => {
    layer.removeFromParent();
    for (const part of parts) part.dispose();
  };
  const layer = Object.assign(new Group(), { name: "parvi", progress: 1, dispose });
  // A renderer calls this before it lists what is visible.
  layer.updateMatrixWorld = (force) => {
    Group.prototype.updateMatrixWorld.call(layer, force);
    frame.lag.value = 1 - layer.progress;
    if (simulation.isMidStep || shownVersion === simulation.version) return;
    const { world } = simulation;
    const revision = `${world.populations.agents.revision} ${world.sortCount}`;
    refreshScenery(world);
    agents.sync(world, sample.of(world, Infinity, revision), "species", revision);
    scenery?.sync(world, agents.scheme);
    shownVersion = simulation.version;
  };

  for (const [index, { object, material }] of parts.entries()) {
    // Hidden by what stands before it, but not by a floor in its own plane.
    Object.assign(material, {
      depthTest: true,
      depthWrite: false,
      polygonOffset: true,
      polygonOffsetFactor: -1,
      polygonOffsetUnits: -4,
    });
    // A renderer from an older three.js calls this on every material.
    Object.assign(material, { onBuild() {} });
    object.renderOrder = index / parts.length;
    object.onBeforeRender = (renderer, _, camera) => {
      frame.pixel.value = pixelSize(renderer, camera, layer.matrixWorld);
      frame.point.value = frame.pixel.value * renderer.getPixelRatio();
    };
    layer.add(object);
  }
  return layer;
}

const GROUND = new Plane(new Vector3(0, 0, 1));

/** How much of the layer one device pixel covers, where the camera looks at it. */
function pixelSize(renderer: WebGLRenderer, camera: Camera, placement: Matrix4): number {
  const toClip = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse).multiply(placement);
  const fromClip = new Matrix4().copy(toClip).invert();
  const [near, far] = [-1, 0].map((depth) => new Vector3(0, 0, depth).applyMatrix4(fromClip));
  const ray = new Ray(near, far.clone().sub(near).normalize());
  const seen = (ray.intersectPlane(GROUND, new Vector3()) ?? far).applyMatrix4(toClip);
  const width = renderer.getRenderTarget()?.width ?? renderer.getDrawingBufferSize(new Vector2()).x;
  const beside = seen.clone().setX(seen.x + 2 / width);
  return beside.applyMatrix4(fromClip).distanceTo(seen.applyMatrix4(fromClip));
}
