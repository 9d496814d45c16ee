/** Light or dark: the user's choice, or else the system's. Paper is always light. */

import type { Theme } from "../../render/colors.ts";

/** index.html reads the same key, before the first paint. */
const STORAGE_KEY = "parvi-theme";

/** Called after the page's colors have changed. */
export const onTheme = new Set<(theme: Theme) => void>();

const systemDark = matchMedia("(prefers-color-scheme: dark)");
let choice = storedChoice();
let isPrinting = false;

/** The theme that the page has now, so that whatever asks agrees with the style sheets. */
export function currentTheme(): Theme {
  return document.documentElement.dataset.theme === "light" ? "light" : "dark";
}

/** Switching back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const other = currentTheme() === "dark" ? "light" : "dark";
  choice = other === systemTheme() ? undefined : other;
  try {
    if (choice) localStorage.setItem(STORAGE_KEY, choice);
    else localStorage.removeItem(STORAGE_KEY);
  } catch {
    // With storage blocked or full, the choice lasts as long as the page.
  }
  apply();
}

/** The present value of a variable of styles/theme.css, such as "--faint", for drawing on a canvas. */
export function themeColor(variable: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(variable);
}

function systemTheme(): Theme {
  return systemDark.matches ? "dark" : "light";
}

function storedChoice(): Theme | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "light" || stored === "dark" ? stored : undefined;
  } catch {
    return undefined;
  }
}

function apply(): void {
  const { dataset } = document.documentElement;
  const theme = isPrinting ? "light" : (choice ?? systemTheme());
  if (dataset.theme === theme) return;
  dataset.theme = theme;
  for (const listener of onTheme) listener(theme);
}

systemDark.addEventListener("change", apply);
addEventListener("storage", ({ key }) => {
  if (key !== STORAGE_KEY) return;
  choice = storedChoice();
  apply();
});
for (const type of ["beforeprint", "afterprint"])
  addEventListener(type, () => {
    isPrinting = type === "beforeprint";
    apply();
  });
apply();
