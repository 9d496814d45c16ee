/** The list of recent versions, by scene. */

import { withCommas } from "../../ecs/errors.ts";
import { button, element, section, showDialog } from "../dom.ts";
import type { Version } from "../files/versions.ts";
import type { Page } from "../page.ts";

const TIME = { hour: "2-digit", minute: "2-digit", second: "2-digit" } as const;
const when = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", ...TIME });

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
  const naming = { className: "versions", label: "Recent versions" };
  const dialog = showDialog(naming, element("p", {}, note), ...sections);
}
