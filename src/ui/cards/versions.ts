/** The list of recent versions, by scene. */

import { withCommas } from "../../ecs/scene-error.ts";
import { button, element } from "../dom.ts";
import type { Version } from "../files/versions.ts";
import type { Page } from "../page.ts";
import { showDialog } from "./dialog.ts";

const when = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
});

export function showVersions({ storage: { autosave } }: Page): void {
  const dialog = element("dialog", { className: "help versions card", ariaLabel: "Recent versions" });
  const row = (version: Version): HTMLElement => {
    const { savedAt, after, agents, hasMoment } = version;
    const facts = [
      `after ${after}`,
      agents !== undefined && `${withCommas(agents)} ${agents === 1 ? "agent" : "agents"}`,
      !hasMoment && "its start only",
    ];
    const open = button("Open", () => {
      dialog.close();
      void autosave.open(version);
    });
    open.ariaLabel = `Open the version of ${when.format(savedAt)}, after ${after}`;
    return element(
      "li",
      {},
      element("time", {}, when.format(savedAt)),
      element("span", {}, facts.filter(Boolean).join(" · ")),
      open,
    );
  };
  const sections = [...new Set(autosave.versions.map(({ scene }) => scene))].map((scene) => {
    const versions = autosave.versions.filter((version) => version.scene === scene);
    return element(
      "section",
      {},
      element("h3", {}, versions[0].name || "Your scene"),
      element("ul", {}, ...versions.map(row)),
    );
  });
  const note =
    sections.length > 0
      ? "Opening one keeps what you have now as another."
      : "None yet. A scene is kept here from its first edit on.";
  showDialog(dialog, "Recent versions", element("p", {}, note), ...sections);
}
