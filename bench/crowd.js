// A crowd beside DetourCrowd. A quick step is worth little if nobody gets anywhere, so both are also judged by outcome.
import { race, startPeer } from "./measure.js";
import { crowdScene } from "./scenes.js";

const STEPS = 120;
/** `race` takes so many steps in a turn, and leaves its first round out. */
const TURN = 4;
/** Bodies overlap when they are nearer than this share of touching. */
const OVERLAPPING = 0.99;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const distance = (from, to) => Math.hypot(to.x - from.x, to.y - from.y);

/** How much nearer to its target the average agent has come. */
function groundGained({ agents, targets }, positions) {
  return mean(
    agents.map((start, index) => {
      const target = targets[start.target];
      return distance(start, target) - distance(positions[index], target);
    }),
  );
}

/** The distance of each overlapping pair, as a share of touching. */
function overlaps(positions, touching) {
  const sorted = positions.toSorted((first, second) => first.x - second.x);
  const shares = [];
  for (const [index, first] of sorted.entries())
    for (let next = index + 1; next < sorted.length && sorted[next].x - first.x < touching; next++) {
      const share = distance(first, sorted[next]) / touching;
      if (share < OVERLAPPING) shares.push(share);
    }
  return shares;
}

/** A peer whose positions are kept after each turn, which is before a step that is not timed. */
async function startRecorded(...inputs) {
  const peer = await startPeer(...inputs);
  const frames = [];
  let steps = 0;
  const step = async () => {
    const time = await peer.step();
    if (++steps % TURN === 0) frames.push(await peer.positions());
    return time;
  };
  return { step, frames, stop: peer.stop };
}

export async function crowd({ report, atMost }) {
  console.log(`A crowd of 10,000 over its first ${STEPS} steps, one thread`);
  const scene = crowdScene();
  const ours = await startRecorded("parvi", scene, process.cwd());
  const peer = await startRecorded("detour", scene);
  const times = await race({ ours: ours.step, peer: peer.step }, STEPS / TURN - 1, TURN - 1);

  const [ourGain, peerGain] = [
    ["Parvi", ours, times.ours],
    ["DetourCrowd, Low", peer, times.peer],
  ].map(([name, { frames, stop }, time]) => {
    stop();
    const gain = groundGained(scene, frames.at(-1));
    const shares = frames.flatMap((positions) => overlaps(positions, 2 * scene.species.walker.radius));
    const least = shares.reduce((first, second) => Math.min(first, second), OVERLAPPING);
    report(name, time);
    console.log(`    gains ${gain.toFixed(1)} px an agent`);
    console.log(`    ${(shares.length / frames.length).toFixed(1)} pairs overlap at a time`);
    if (shares.length > 0) console.log(`    the nearest come to ${least.toFixed(2)} of touching`);
    return gain;
  });
  atMost("crowd, over DetourCrowd's step", times.ours / times.peer, 0.33);
  atMost("DetourCrowd's ground gained, over ours", peerGain / ourGain, 1.1);
}
