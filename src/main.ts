/** The page's entry point. ui/app.ts puts it together. */

// First, since it must run before uPlot does.
import "./ui/locale.ts";
import { messageOf, show } from "./ecs/errors.ts";
import "uplot/dist/uPlot.min.css";
import "./ui/styles/theme.css";
import "./ui/styles/page.css";
import "./ui/styles/caption.css";
import "./ui/styles/footer.css";
import "./ui/styles/dialog.css";
import "./ui/styles/gallery.css";
import "./ui/styles/panel.css";
import "./ui/styles/narrow.css";

import { EVAL_POLICIES, restrictEval } from "./ecs/eval-policy.ts";
import * as defining from "./plugins/library.ts";
import { NoWebGlError } from "./render/view.ts";
import type { Simulation } from "./simulation/simulation.ts";
import { startPage } from "./ui/app.ts";
import { element } from "./ui/dom.ts";
import type { Page } from "./ui/page.ts";

declare global {
  interface Window {
    /** For the console and for browser tests. `internals` may change with any release. */
    parvi: typeof defining & { simulation: Simulation; internals: Page };
  }
}

// From here on, failures are caught below and not by the script in index.html.
dispatchEvent(new Event("parvi-loaded"));
try {
  const allowed = document.querySelector<HTMLMetaElement>("meta[name=parvi-eval]")?.content ?? "true";
  const policy = EVAL_POLICIES.find((each) => String(each) === allowed);
  if (policy === undefined) throw new Error(`parvi-eval must be true, false or wasm, not ${show(allowed)}`);
  restrictEval(policy);
  const page = await startPage(document.getElementById("stage") ?? document.body);

  window.parvi = { ...defining, simulation: page.sandbox.engine, internals: page };
} catch (error) {
  const advice =
    "Try switching on hardware acceleration in the browser's settings, or another browser. The command “parvi run” needs no graphics.";
  const text =
    error instanceof NoWebGlError
      ? `${error.message} ${advice}`
      : `Parvi could not start: ${messageOf(error)}`;
  document.body.replaceChildren(element("p", { className: "apology", role: "alert" }, text));
}
