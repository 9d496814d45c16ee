/** The list of recent versions, by scene. */

import { withCommas } from "../../ecs/scene-error.ts";
import { button, element, section } from "../dom.ts";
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
  const row = (version: Version): HTMLElement => {
    const { savedAt, after, agents, hasMoment } = version;
    const facts = [
      `after ${after}`,
      agents !== undefined && `${withCommas(agents)} ${agents === 1 ? "agent" : "agents"}`,
      !hasMoment && "its start only",
    ];
    const open = (): void => {
      dialog.close();
      void autosave.open(version);
    };
    return element(
      "li",
      {},
      element("time", {}, when.format(savedAt)),
      element("span", {}, facts.filter(Boolean).join(" · ")),
      button("Open", open, { ariaLabel: `Open the version of ${when.format(savedAt)}, after ${after}` }),
    );
  };
  const sections = [...new Set(autosave.versions.map(({ scene }) => scene))].map((scene) => {
    const versions = autosave.versions.filter((version) => version.scene === scene);
    return section(versions[0].name || "Your scene", element("ul", {}, ...versions.map(row)));
  });
  const note =
    sections.length > 0
      ? "Opening one keeps what you have now as another."
      : "None yet. A scene is kept here from its first edit on.";
  const dialog = showDialog(
    { className: "versions", label: "Recent versions" },
    element("p", {}, note),
    ...sections,
  );
}
