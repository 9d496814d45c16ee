// One peer in a process of its own, so that it shares neither a heap nor compiled code with the others.
import { PEERS } from "./peers.js";

process.once("message", async ({ name, inputs }) => {
  const { step, positions } = await PEERS[name](...inputs);
  process.on("message", async (request) => {
    if (request === "positions") return process.send(positions());
    const start = performance.now();
    await step();
    process.send(performance.now() - start);
  });
  process.send("ready");
});
