/** What comes with Parvi and is written as a plugin is. Its names stay free: a user's definition takes its place. */
import { program } from "../../systems/schedule.ts";
import { shipped } from "../definitions.ts";
import { defineCouzin } from "./couzin.ts";
import { defineEcosystem } from "./ecosystem.ts";
import { defineSheepdog } from "./sheepdog.ts";

for (const plugin of [defineCouzin, defineEcosystem, defineSheepdog]) plugin();
for (const definition of program.registry.definitions) shipped.add(definition);

export const SHIPPED_REGISTRY = program.registry;
