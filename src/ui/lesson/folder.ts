/** The panel's folder in which a lesson is written. */

import type { GUI } from "lil-gui";
import type { Lesson, PinnedChart, PinnedControl } from "../../settings/lesson.ts";
import { set } from "../../simulation/edits/settings-edits.ts";
import type { Page } from "../page.ts";
import { addButtons, addLiveFolder, addNote, addNumber, addOption, addText } from "../panel/controls.ts";
import { figureLabels } from "../panel/figures.ts";
import { addFolder } from "../panel/labels.ts";

import type { Sandbox } from "../state/sandbox.ts";
import { TOOLS_BY_NAME } from "../tools/index.ts";
import { pickPin } from "./pick.ts";
import { listPinnable, resolvePin } from "./pins.ts";

const EMPTY: Lesson = { question: "", controls: [], charts: [], tools: [], experiment: false, rules: false };
const GONE = "This is no longer in the scene, so the lesson leaves it out.";

type Pin = PinnedControl | PinnedChart;

function lessonOf({ settings }: Pick<Sandbox, "settings">): Lesson {
  return settings.page.lesson ?? EMPTY;
}

/** The first change makes the lesson. */
function change(sandbox: Sandbox, changes: (lesson: Lesson) => Partial<Lesson>): Promise<void> {
  return sandbox.edit("lesson", (transaction) => {
    const lesson = lessonOf(transaction.world);
    set(transaction, "page.lesson", { ...lesson, ...changes(lesson) });
  });
}

function withPin({ controls, charts }: Lesson, pin: Pin): Partial<Lesson> {
  return "path" in pin
    ? { controls: [...controls.filter(({ path }) => path !== pin.path), pin] }
    : { charts: [...charts.filter(({ figure }) => figure !== pin.figure), pin] };
}

function addPinFolder(parent: GUI, sandbox: Sandbox, list: "controls" | "charts", index: number): GUI {
  const built = lessonOf(sandbox)[list][index];
  const now = (): Partial<PinnedControl> => lessonOf(sandbox)[list][index] ?? built;
  const edit = (changed: (pins: Pin[]) => Pin[]): Promise<void> =>
    change(sandbox, (lesson) => ({ [list]: changed(lesson[list]) }));
  const put = (changes: Partial<Pin>): Promise<void> =>
    edit((pins) => pins.with(index, { ...pins[index], ...changes }));
  const title = list === "charts" ? `Chart: ${built.label}` : built.label;
  const folder = addFolder(parent, title, title).close();
  addText(
    folder,
    "label",
    () => built.label,
    (label) => put({ label: label || built.label }),
  );
  const source = "path" in built && resolvePin(sandbox, listPinnable(sandbox, parent.root), built);
  const isSlider = source && "parameter" in source && "slider" in source.parameter;
  for (const key of isSlider ? (["from", "to"] as const) : []) {
    const setEnd = (value?: number): Promise<void> => {
      const { from, to }: Partial<PinnedControl> = { ...now(), [key]: value };
      if ((from ?? -Infinity) >= (to ?? Infinity)) throw new Error('"from" must be below "to".');
      return put({ [key]: value });
    };
    // A handle has no slider of its own to fall back on.
    addNumber(folder, key, () => now()[key], setEnd, now().scale === undefined ? setEnd : undefined);
  }
  const attempt = (changed: (pins: Pin[]) => Pin[]) => () => edit(changed).catch(sandbox.toasts.fail);
  const up = attempt((pins) => pins.with(index - 1, pins[index]).with(index, pins[index - 1]));
  if (index > 0) addButtons(folder, ["Move up", up]);
  addButtons(folder, ["Unpin", attempt((pins) => pins.toSpliced(index, 1))]);
  return folder;
}

function addOffers(parent: GUI, sandbox: Sandbox): void {
  const folder = addFolder(parent, "What the class may use", "lesson").close();
  const offer = (key: "experiment" | "rules", label: string, help: string): unknown =>
    addOption(
      folder,
      label,
      help,
      () => lessonOf(sandbox)[key],
      (isOn) => change(sandbox, () => ({ [key]: isOn })),
    );
  offer("experiment", "the experiment", "The one that is set up under Experiment, if there is one.");
  offer("rules", "the rules editor", "For writing a behavior of their own.");
  for (const name of Object.keys(TOOLS_BY_NAME) as Lesson["tools"]) {
    const tick = (isOn: boolean): Promise<void> =>
      change(sandbox, ({ tools }) => ({
        tools: isOn ? [...tools, name] : tools.filter((each) => each !== name),
      }));
    const { name: label, hint } = TOOLS_BY_NAME[name];
    addOption(folder, label.toLowerCase(), hint, () => lessonOf(sandbox).tools.includes(name), tick);
  }
}

export function addLessonFolder(gui: GUI, page: Page): void {
  const { sandbox, scenes } = page;
  const { toasts } = sandbox;
  const pin = (picked: Pin): Promise<void> => change(sandbox, (lesson) => withPin(lesson, picked));
  const use = (picked: Pin): void => {
    pin(picked).then(() => toasts.say(`Pinned to the lesson: ${picked.label}`), toasts.fail);
    gui.open();
    made.open().$title.scrollIntoView({ block: "start" });
  };

  const handOut = async (): Promise<void> => (await import("./share.ts")).showHandOut(page);
  const missing = (): boolean[] => {
    const { controls } = lessonOf(sandbox);
    const pinnable = controls.length > 0 ? listPinnable(sandbox, gui) : new Map();
    return controls.map((each) => !resolvePin(sandbox, pinnable, each));
  };
  const signature = (): unknown => {
    const { lesson } = sandbox.settings.page;
    return (
      lesson && [
        lesson.controls.map(({ path, label }) => [path, label]),
        lesson.charts,
        missing(),
        [...figureLabels(sandbox)],
      ]
    );
  };
  const made = addLiveFolder(
    gui,
    "Lesson",
    () => signature() ?? false,
    (folder) => {
      const { lesson } = sandbox.settings.page;
      const ask = (question: string): Promise<void> => change(sandbox, () => ({ question }));
      if (!lesson) {
        addNote(
          folder,
          () => "Give a class the stage, a question, and only the controls and charts that you pin.",
        );
        addButtons(folder, ["Make a lesson", () => ask("").catch(toasts.fail)]);
        return;
      }
      addText(folder, "question", () => lessonOf(sandbox).question, ask, 3);
      const pickHelp = "Then click a setting or a chart in this panel, or a handle of the scenery.";
      addButtons(folder, ["Pin a control", () => pickPin(page, gui, use).catch(toasts.fail), pickHelp]);
      const figures = figureLabels(sandbox);
      const options = Object.fromEntries([
        ["choose", ""],
        ...[...figures].map(([figure, label]) => [label, figure]),
      ]);
      const pinChart = (figure: string): Promise<void> =>
        pin({ figure, label: figures.get(figure) ?? figure });
      addOption<string>(
        folder,
        "pin a chart",
        "The figure to chart in the lesson.",
        () => "",
        pinChart,
        options,
      );
      const gone = { controls: missing(), charts: lesson.charts.map(({ figure }) => !figures.has(figure)) };
      for (const list of ["controls", "charts"] as const)
        for (const [index, isGone] of gone[list].entries()) {
          const own = addPinFolder(folder, sandbox, list, index);
          if (isGone) addNote(own.title(`${own._title} (gone)`), () => GONE);
        }
      addOffers(folder, sandbox);
      addButtons(
        folder,
        [
          "Hand it out",
          () => handOut().catch(toasts.fail),
          "As a link, as one file, or on a page of your own.",
        ],
        ["Remove the lesson", () => sandbox.set("lesson", "page.lesson", undefined).catch(toasts.fail)],
      );
    },
  ).close();
  scenes.onOpen.add(() => sandbox.settings.page.lesson && made.open());
}
