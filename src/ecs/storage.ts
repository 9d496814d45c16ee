/**
 * The columns of a world's components. Those that every agent has share one block of memory with the SIMD kernel.
 * Any other has a buffer of its own while somebody has it, and empty columns otherwise.
 */

import { Arena, allocateBuffer, allocateKernelMemory, type Column, type Memory } from "./arena.ts";
import { type Component, type ComponentHandle, componentOf, type Field } from "./component.ts";
import { SceneError, show } from "./errors.ts";
import { LIMITS } from "./limits.ts";

/** Plain data, so that a worker thread can be sent all of it without any column being copied. */
export interface Storage {
  memory: Memory;
  /** Entity numbers below this have a row in every open store. */
  capacity: number;
  /** Never changes and is never reused, unlike the entity number. */
  Id: { value: Int32Array };
  /** The agents' entities in ascending order. Systems run over ranges of this list. */
  agents: Int32Array;
  /** The same entities in order of id. */
  agentsById: Int32Array;
  /** By a component's name: its columns. A store keeps its identity when its columns are replaced. */
  stores: Map<string, object>;
  /** The names of the stores that have a buffer of their own. It is replaced whenever any column is. */
  open: ReadonlySet<string>;
}

export interface OwnedStorage extends Storage {
  components: readonly Component[];
  /** The names of the stores whose arrays a program has been given. They stay, even while nobody has them. */
  readonly pinned: Set<string>;
  /** Whether the block is to be in the SIMD kernel's memory. It ends when the system has none to give. */
  wantsKernelMemory: boolean;
  hasKernelMemory: boolean;
  wasRefusedKernelMemory: boolean;
}

const GROWTH = 1.3;
/** Rows that are never written take no memory, but each block left behind holds its address space for a while. */
const GROWTH_IN_KERNEL_MEMORY = 4;

function isInBlock({ isScenery, isOptional }: Component): boolean {
  return !isScenery && !isOptional;
}

type Allocator = (bytes: number) => Memory;

/** Lays out twice: first to measure, and then in memory of that size. */
function allocate<Laid>(layOut: (arena: Arena) => Laid, obtain: Allocator): [Laid, Memory] {
  const ruler = new Arena();
  layOut(ruler);
  const memory = obtain(ruler.size);
  return [layOut(new Arena(memory)), memory];
}

function plainMemory(bytes: number): Memory {
  return { buffer: allocateBuffer(bytes) };
}

type Block = Omit<Storage, "open">;

function createBlock(components: readonly Component[], capacity: number, obtain: Allocator): Block {
  const [columns, memory] = allocate(
    (arena) => ({
      Id: { value: arena.take(Int32Array, capacity) },
      agents: arena.take(Int32Array, capacity),
      agentsById: arena.take(Int32Array, capacity),
      stores: new Map(
        components.map((each) => [each.name, each.layOut(isInBlock(each) ? arena : new Arena(), capacity)]),
      ),
    }),
    obtain,
  );
  return { memory, capacity, ...columns };
}

export function createStorage(components: readonly Component[]): OwnedStorage {
  return {
    components,
    ...createBlock(components, 0, plainMemory),
    open: new Set(),
    pinned: new Set(),
    wantsKernelMemory: false,
    hasKernelMemory: false,
    wasRefusedKernelMemory: false,
  };
}

export function storeOf<Columns>({ stores }: Storage, component: Component<Columns>): Columns {
  // The component may be newer than the world.
  if (!stores.has(component.name)) stores.set(component.name, component.layOut(new Arena(), 0) as object);
  return stores.get(component.name) as Columns;
}

/** A component's columns for a program, which knows it by its handle. */
export function storeFor<Columns>(storage: Storage, handle: ComponentHandle<Columns>): Columns {
  const component = componentOf(handle);
  const store = storeOf(storage, component);
  if (component.fields.every(({ name }) => name in store)) return store as Columns;
  throw new SceneError(`this simulation uses another component called ${show(handle.name)}`);
}

/** A column of lists passes for one of numbers here, since most code only copies what it finds. */
export function columnOf(storage: Storage, { component, name }: Field): Column {
  return (storeOf(storage, component) as Record<string, Column>)[name];
}

export function isOpen(storage: Storage, component: Component): boolean {
  return isInBlock(component) || storage.open.has(component.name);
}

function ownColumns(component: Component, capacity: number): object {
  return allocate((arena) => component.layOut(arena, capacity), plainMemory)[0];
}

/** Gives a component its memory, or takes that away. */
export function keepStore(storage: OwnedStorage, component: Component, isKept: boolean): void {
  if (isInBlock(component) || isOpen(storage, component) === isKept) return;
  if (!isKept && storage.pinned.has(component.name)) return;
  const open = new Set(storage.open);
  open[isKept ? "add" : "delete"](component.name);
  storage.open = open;
  const columns = isKept ? ownColumns(component, storage.capacity) : component.layOut(new Arena(), 0);
  Object.assign(storeOf(storage, component), columns);
}

/** Moves to larger memory if need be. */
export function reserve(storage: OwnedStorage, least: number): void {
  if (least <= storage.capacity) return;
  const roomy = storage.hasKernelMemory
    ? Math.min(storage.capacity * GROWTH_IN_KERNEL_MEMORY, LIMITS.agents)
    : 0;
  const capacity = Math.max(least, roomy, Math.ceil(storage.capacity * GROWTH) + 1024);
  for (const component of storage.components.filter(({ name }) => storage.open.has(name)))
    adoptColumns(storeOf(storage, component), ownColumns(component, capacity));
  moveBlock(storage, capacity);
}

/** Moves the block into the SIMD kernel's memory if the system allows, or out of it. */
export function keepInKernelMemory(storage: OwnedStorage, isWanted: boolean): void {
  storage.wantsKernelMemory = isWanted && !storage.wasRefusedKernelMemory;
  if (storage.wantsKernelMemory !== storage.hasKernelMemory) moveBlock(storage, storage.capacity);
}

function moveBlock(storage: OwnedStorage, capacity: number): void {
  const { memory, stores, Id, agents, agentsById } = createBlock(storage.components, capacity, (bytes) => {
    const granted = storage.wantsKernelMemory ? allocateKernelMemory(bytes) : undefined;
    storage.wasRefusedKernelMemory ||= storage.wantsKernelMemory && !granted;
    storage.wantsKernelMemory = storage.hasKernelMemory = granted !== undefined;
    return granted ?? plainMemory(bytes);
  });
  adoptColumns(storage, { Id, agents, agentsById });
  for (const component of storage.components.filter(isInBlock)) {
    const [store, moved] = [storeOf(storage, component), stores.get(component.name)] as object[];
    if (component.isScratch) Object.assign(store, moved);
    else adoptColumns(store, moved);
  }
  Object.assign(storage, { memory, capacity, open: new Set(storage.open) });
}

function adoptColumns(owner: object, larger: object): void {
  const columns = owner as Record<string, object>;
  for (const [key, value] of Object.entries(larger)) {
    if (ArrayBuffer.isView(value)) {
      copyWritten(bitsOf(columns[key] as Column), bitsOf(value as Column));
      columns[key] = value;
    } else if (!Array.isArray(value)) {
      adoptColumns(columns[key], value);
    }
  }
}

export function bitsOf({ buffer, byteOffset, byteLength }: Column): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

const WORDS_IN_A_PAGE = 1024;

/** Pages of zeros are passed over, since the system lends no memory for a page until it is written. */
function copyWritten(from: Int32Array, to: Int32Array): void {
  for (let start = 0; start < from.length; start += WORDS_IN_A_PAGE) {
    const end = Math.min(start + WORDS_IN_A_PAGE, from.length);
    let word = start;
    while (word < end && from[word] === 0) word++;
    if (word < end) to.set(from.subarray(word, end), word);
  }
}
