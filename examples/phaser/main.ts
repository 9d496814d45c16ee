// Parvi moves everyone, and Phaser draws. Run it with: npx vite phaser
import { addComponent, hasComponent, observe, onRemove, query } from "bitecs";
import { createSimulation, type Point, Position, type SavedScene, Unreachable } from "parvi";
import { readLevel } from "parvi/levels";
import Phaser from "phaser";
import { PLAYER, PLAYER_SPEED, RADII, sceneFor } from "./rules.ts";

const SLOT = "parvi-phaser";
const COLORS: Record<string, number> = { player: 0xffffff, imp: 0x35d0a5, ogre: 0xd58cf5, guard: 0xff8a3d };
const BLAST = { radius: 110, impulse: 500 };
const HELP =
  "WASD moves · click shoots · right-click throws a grenade · the yellow lever works the gate · P saves · N starts again";

// The game's own bitECS components.
const Health: number[] = [];
const Sprite: Phaser.GameObjects.Image[] = [];

// Entities are new after a load, so health is saved by id.
type Save = { scene: SavedScene; health: Record<number, number> };
const save: Save | null = JSON.parse(localStorage.getItem(SLOT) ?? "null");

const mapUrl = new URL("level.tmj", import.meta.url).href;
const level = readLevel(await (await fetch(mapUrl)).text());
const simulation = await createSimulation(save?.scene ?? sceneFor(level));
const { ecs } = simulation;
const gate = level.obstacles.findIndex(({ name }) => name === "gate");
let isGateOpen = (save?.scene ?? level).obstacles[gate].open === true;

class Dungeon extends Phaser.Scene {
  private keys!: Record<"W" | "A" | "S" | "D", Phaser.Input.Keyboard.Key>;
  private status!: Phaser.GameObjects.Text;

  preload(): void {
    this.load.tilemapTiledJSON("level", mapUrl);
    this.load.image("stone", new URL("stone.png?no-inline", import.meta.url).href);
  }

  create(): void {
    for (const { name, points } of level.zones)
      if (name === "pond" || name === "lever") this.drawArea(points, name === "pond" ? 0x1f4a73 : 0xc9a227);
    const map = this.make.tilemap({ key: "level" });
    map.addTilesetImage("stone");
    map.createLayer("walls", "stone");
    const door = this.drawArea(level.obstacles[gate].points ?? [], 0xe8b15a).setAlpha(isGateOpen ? 0.15 : 1);
    for (const [species, radius] of Object.entries(RADII))
      this.make
        .graphics()
        .fillStyle(COLORS[species])
        .fillCircle(radius, radius, radius)
        .fillStyle(0x10141c)
        .fillCircle(1.5 * radius, radius, 0.3 * radius)
        .generateTexture(species, 2 * radius, 2 * radius)
        .destroy();
    this.status = this.add.text(40, 8, "", { fontFamily: "sans-serif" }).setDepth(1);
    this.add.text(40, level.world.height - 24, HELP, { fontFamily: "sans-serif" }).setDepth(1);

    observe(ecs, onRemove(Sprite), (entity: number) => Sprite[entity].destroy());
    simulation.on("entered", ({ agent, zone }) => {
      if (agent !== PLAYER || zone !== "lever") return;
      isGateOpen = !isGateOpen;
      simulation.update("obstacles", [gate], { open: isGateOpen });
      door.setAlpha(isGateOpen ? 0.15 : 1);
    });
    simulation.on("unreachable", ({ agent }) =>
      this.fade(this.add.text(placeOf(agent).x, placeOf(agent).y - 20, "?"), 900),
    );

    const keyboard = this.input.keyboard as Phaser.Input.Keyboard.KeyboardPlugin;
    this.keys = keyboard.addKeys("W,A,S,D") as typeof this.keys;
    keyboard.on("keydown-P", saveGame).on("keydown-N", startAgain);
    this.input.mouse?.disableContextMenu();
    this.input.on("pointerdown", (pointer: Phaser.Input.Pointer) => {
      const at = { x: pointer.worldX, y: pointer.worldY };
      if (pointer.rightButtonDown()) this.explode(at);
      else this.shoot(at);
    });
  }

  override update(_time: number, milliseconds: number): void {
    const { W, A, S, D } = this.keys;
    const move = new Phaser.Math.Vector2(+D.isDown - +A.isDown, +S.isDown - +W.isDown).setLength(
      PLAYER_SPEED,
    );
    simulation.update("agents", [PLAYER], { vx: move.x, vy: move.y });

    // Between steps, so that motion is smooth at any frame rate.
    const { rows, id, species, speciesNames, x, y, heading } = simulation.agents(
      simulation.advanceSync(milliseconds / 1000),
    );
    for (const row of rows) {
      const entity = simulation.entity(id[row]) as number;
      if (!hasComponent(ecs, entity, Sprite)) {
        const name = speciesNames[species[row]];
        addComponent(ecs, entity, Sprite);
        addComponent(ecs, entity, Health);
        Sprite[entity] = this.add.image(0, 0, name);
        Health[entity] = save?.health[id[row]] ?? (name === "imp" ? 2 : 6);
      }
      Sprite[entity]
        .setPosition(x[row], y[row])
        .setAngle(heading[row])
        .setAlpha(Health[entity] > 1 ? 1 : 0.5);
    }
    this.status.setText(`${rows.length - 1} enemies, ${query(ecs, [Unreachable]).length} cut off`);
  }

  private shoot(toward: Point): void {
    const from = placeOf(PLAYER);
    const far = new Phaser.Math.Vector2(toward).subtract(from).setLength(2000).add(from);
    const hit = simulation.raycast(from, far);
    const end = hit ?? far;
    this.fade(this.add.graphics().lineStyle(2, 0xffe9a8).lineBetween(from.x, from.y, end.x, end.y), 200);
    if (hit?.agent === undefined) return;
    if (--Health[simulation.entity(hit.agent) as number] <= 0) simulation.remove({ agents: [hit.agent] });
  }

  private explode(center: Point): void {
    this.fade(this.add.circle(center.x, center.y, BLAST.radius, 0xff8a3d, 0.4), 300);
    for (const agent of simulation.within(center, BLAST.radius, { species: ["imp", "ogre", "guard"] })) {
      const away = new Phaser.Math.Vector2(placeOf(agent)).subtract(center).setLength(BLAST.impulse);
      simulation.push([agent], away.x, away.y);
    }
  }

  private drawArea(points: [number, number][], color: number): Phaser.GameObjects.Polygon {
    return this.add.polygon(0, 0, points, color).setOrigin(0);
  }

  private fade(targets: Phaser.GameObjects.GameObject, duration: number): void {
    this.tweens.add({ targets, duration, alpha: 0, onComplete: () => targets.destroy() });
  }
}

function placeOf(agent: number): Point {
  const { x, y } = simulation.store(Position);
  const entity = simulation.entity(agent) as number;
  return { x: x[entity], y: y[entity] };
}

function saveGame(): void {
  const health = Array.from(query(ecs, [Health]), (entity) => [simulation.id(entity), Health[entity]]);
  localStorage.setItem(
    SLOT,
    JSON.stringify({ scene: simulation.snapshot(), health: Object.fromEntries(health) }),
  );
}

function startAgain(): void {
  localStorage.removeItem(SLOT);
  location.reload();
}

const { width, height } = level.world;
const scale = { mode: Phaser.Scale.FIT, autoCenter: Phaser.Scale.CENTER_BOTH };
const game = new Phaser.Game({ width, height, scale, backgroundColor: "#10141c", scene: Dungeon });
// To try things in the console.
Object.assign(window, { game, simulation, Health, Sprite });
