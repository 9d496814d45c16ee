/** Decides whether the page shows the lesson view or the full sandbox. */

import type { GUI } from "lil-gui";
import { valueAt } from "../../scenes/paths.ts";
import type { Page } from "../page.ts";
import { addButtons, onRefresh } from "../panel/controls.ts";
import { isEmbedded } from "../stage/layout.ts";
import { LessonView } from "./view.ts";

/** Adds the panel's button that leads to the lesson. */
export function addLessonSwitch(panel: GUI, page: Page): void {
  const { sandbox, scenes, storage } = page;
  let view: LessonView | undefined;
  let hasLeft = false;
  const hide = (): void => {
    view?.close();
    view = undefined;
  };
  const leave = (): void => {
    hide();
    hasLeft = true;
    panel.$title.focus();
  };
  const show = (): LessonView => {
    view ??= new LessonView(page, panel, leave);
    return view;
  };
  const row = addButtons(panel, ["Show the lesson", () => show().focus(), "As a class sees it."]).hide();
  row.domElement.classList.add("to-lesson");
  onRefresh(panel, () => {
    const hasLesson = sandbox.settings.page.lesson !== undefined;
    row.show(hasLesson);
    // The search leads to controls of the panel.
    if (view && (!hasLesson || document.querySelector("dialog.search[open]"))) hide();
    view?.refresh();
  });
  scenes.onOpen.add(({ start, value, version }) => {
    hide();
    if (!sandbox.settings.page.lesson || version?.isInLesson === false) return;
    show();
    // A file's moment stays one undo away. A version that is brought back is work in progress, and keeps its own.
    if (!start && valueAt(value, ["start"]) !== undefined) void scenes.restart();
  });
  document.documentElement.classList.toggle("embedded", isEmbedded());
  // Where storage is blocked, the page asks before it is left. A moved slider is no reason to hold up the page around it.
  const letGo = (event: Event): void => {
    if (view && !hasLeft && storage.versions.refused.length > 0) event.stopImmediatePropagation();
  };
  if (isEmbedded()) addEventListener("beforeunload", letGo, true);
}
