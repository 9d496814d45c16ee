/** The list of recent versions, by scene. */

import { messageOf, withCommas } from "../../ecs/errors.ts";
import { button, changeDetector, element, section, setText, showDialog } from "../dom.ts";
import type { Version } from "../files/versions.ts";
import type { Page } from "../page.ts";

const TIME = { hour: "2-digit", minute: "2-digit", second: "2-digit" } as const;
const when = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", ...TIME });

export function showVersions({ storage: { autosave, versions } }: Page): void {
  const note = element("p", { role: "status" });
  const list = element("div");
  const report = (error: unknown): void => setText(note, messageOf(error));

  /** It asks to be pressed twice, since to keep a way back would keep the room taken. */
  const deleteButton = (label: string, ariaLabel: string, chosen: Version[]): HTMLElement => {
    const ask = (): void => {
      Object.assign(made, { textContent: "For good?", ariaLabel: `${ariaLabel}, for good` });
      made.onclick = () => versions.delete(chosen).catch(report);
    };
    const made = button(label, ask, { ariaLabel });
    return made;
  };
  const row = (version: Version): HTMLElement => {
    const { id, savedAt, after, agents, hasMoment, bytes } = version;
    const facts = [
      `after ${after}`,
      agents !== undefined && `${withCommas(agents)} ${agents === 1 ? "agent" : "agents"}`,
      `${withCommas(Math.ceil(bytes / 1000))} kB`,
      version.rules && `with ${version.rules.name}`,
      !hasMoment && "its start only",
      versions.refused.some((each) => each.id === id) && "not stored: it goes with this tab",
    ];
    const open = (): void => {
      dialog.close();
      void autosave.open(version);
    };
    const name = `the version of ${when.format(savedAt)}`;
    return element(
      "li",
      {},
      element("time", {}, when.format(savedAt)),
      element("span", {}, facts.filter(Boolean).join(" · ")),
      button("Open", open, { ariaLabel: `Open ${name}, after ${after}` }),
      button("Download", () => autosave.download(version), { ariaLabel: `Download ${name}` }),
      deleteButton("Delete", `Delete ${name}`, [version]),
    );
  };
  const hasChanged = changeDetector();
  const fill = (): void => {
    const { all, refused } = versions;
    if (!hasChanged([all.map(({ id }) => id), refused.length])) return;
    const sections = [...new Set(all.map(({ scene }) => scene))].map((scene) => {
      const own = all.filter((version) => version.scene === scene);
      const title = own[0].name || "Your scene";
      const made = section(title, element("ul", {}, ...own.map(row)));
      if (own.length > 2)
        made.append(
          deleteButton("Delete all but the newest", `Delete all but the newest of ${title}`, own.slice(1)),
        );
      return made;
    });
    list.replaceChildren(...sections);
    setText(
      note,
      all.length > 0
        ? "Opening one keeps what you have now as another."
        : "None yet. A scene is kept here from its first edit on.",
    );
  };
  const dialog = showDialog({ className: "versions", label: "Recent versions" }, note, list);
  fill();
  versions.onChange.add(fill);
  dialog.addEventListener("close", () => versions.onChange.delete(fill));
}
