/** The colors of each choice in a scene's `page.look`, by theme. A backdrop must stay dim enough for agents to stand out. */
import type { Look } from "../settings/settings.ts";
import type { Theme } from "./colors.ts";

export interface BackdropColors {
  /** From the top down. */
  floor: number[];
  outside: number;
  edge: number;
  /** Of the bubbles, clouds, hills, grass or grid. */
  detail: number;
}

export interface Material {
  rim: number;
  inside: number;
  /** Of the highlights, leaves or posts. */
  detail: number;
}

type Choices<Key extends keyof Look, Colors> = Record<
  Exclude<Look[Key], "plain" | undefined>,
  Record<Theme, Colors>
>;

export const BACKDROPS: Choices<"backdrop", BackdropColors> = {
  water: {
    dark: { floor: [0x0a3548, 0x07243a, 0x051528], outside: 0x040b14, edge: 0x1f5670, detail: 0x4fb8d8 },
    light: { floor: [0xe4f8f8, 0xcdeef6, 0xb9e1f4], outside: 0xeef4f7, edge: 0x7fb2cc, detail: 0xffffff },
  },
  sky: {
    dark: { floor: [0x080d20, 0x0e1833, 0x182a4a], outside: 0x06080e, edge: 0x2b3c60, detail: 0x7f9bd8 },
    light: { floor: [0xc6dffb, 0xdcecfc, 0xf4f8fb], outside: 0xeef2f7, edge: 0x9db6d6, detail: 0xffffff },
  },
  dusk: {
    dark: {
      floor: [0x0b0d26, 0x1a1840, 0x35204a, 0x4e243c, 0x562a20],
      outside: 0x07070f,
      edge: 0x453a66,
      detail: 0x090818,
    },
    light: {
      floor: [0xd3daf8, 0xe6daf3, 0xfbdadd, 0xffdcbc, 0xffe6a8],
      outside: 0xf3eef2,
      edge: 0xc4aec6,
      detail: 0x9a7aa6,
    },
  },
  meadow: {
    dark: { floor: [0x0e2018, 0x12281a], outside: 0x060d0a, edge: 0x2c4a36, detail: 0x4f9460 },
    light: { floor: [0xe9f4d8, 0xd9ecc4], outside: 0xf2f5ec, edge: 0x9dba88, detail: 0x6fa352 },
  },
  sand: {
    dark: { floor: [0x1f1b18, 0x191513], outside: 0x0c0a09, edge: 0x4a4036, detail: 0x9a8468 },
    light: { floor: [0xf9f2e2, 0xf2e6cd], outside: 0xf7f5f0, edge: 0xc6b590, detail: 0xb0925c },
  },
  plan: {
    dark: { floor: [0x0e2140], outside: 0x081326, edge: 0x31517f, detail: 0x6f9fe0 },
    light: { floor: [0xfdfcf8], outside: 0xeceae4, edge: 0xb4bcc8, detail: 0x6d8fbd },
  },
};

export const MATERIALS: Choices<"obstacles", Material> = {
  rock: {
    dark: { rim: 0x808996, inside: 0x363d48, detail: 0x454e5a },
    light: { rim: 0x6a6c72, inside: 0xaeaeb0, detail: 0xc6c5c3 },
  },
  wall: {
    dark: { rim: 0xc4d3ec, inside: 0x5d7094, detail: 0x5d7094 },
    light: { rim: 0x2a3140, inside: 0x7a8394, detail: 0x7a8394 },
  },
  hedge: {
    dark: { rim: 0x478c52, inside: 0x24552f, detail: 0x34733f },
    light: { rim: 0x3c7437, inside: 0x68a656, detail: 0x8cc270 },
  },
  wood: {
    dark: { rim: 0xa67c4e, inside: 0x5c4026, detail: 0xcfa672 },
    light: { rim: 0x7d5329, inside: 0xcb9f68, detail: 0x5e3c1a },
  },
};
