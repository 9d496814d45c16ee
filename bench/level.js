// What a game does between steps, as multiples of a step in which nothing has changed.
import { createEngine } from "../dist/lib/simulation/create.js";
import { race, timed } from "./measure.js";
import { levelScene } from "./scenes.js";

export async function level({ report, atMost }) {
  console.log("A level with 300 solid bodies, one thread");
  const engine = await createEngine(levelScene(), { threads: 1 });
  engine.stepSync(120);
  const ids = engine.snapshot().agents.map(({ id }) => id);
  const isOpen = Array(16).fill(true);
  let turn = 0;
  const stepAfter = (edit) => () =>
    timed(() => {
      edit(turn++);
      engine.stepSync();
    });
  const times = await race(
    {
      idle: stepAfter(() => {}),
      target: stepAfter(() =>
        engine.update("targets", [0], {
          x: 1024 + 20 * Math.cos(turn / 9),
          y: 768 + 20 * Math.sin(turn / 9),
        }),
      ),
      door: stepAfter(() => {
        const door = (turn * turn + 7 * turn + (turn >> 4)) % 16;
        isOpen[door] = !isOpen[door];
        engine.update("obstacles", [door], { open: isOpen[door] });
      }),
      updates() {
        const time = timed(() => {
          for (const id of ids) engine.update("agents", [id], { maxSpeed: 100 + ((id + turn) % 9) });
        });
        turn++;
        engine.stepSync();
        return time;
      },
    },
    40,
  );
  await engine.dispose();
  report("an idle step", times.idle);
  report("moving the target, and a step", times.target);
  report("opening or shutting one of 16 doors, and a step", times.door);
  report("an update for each agent", times.updates);
  atMost("level: the target has moved, over idle", times.target / times.idle, 2);
  atMost("level: a door has changed, over idle", times.door / times.idle, 3);
  atMost("level: 300 updates, over an idle step", times.updates / times.idle, 1);
}
