/** The editor, which stands beside the stage, or on a phone under it. */

import type { PluginText } from "../../scenes/standalone.ts";
import "../styles/editor.css";
import { Download, FolderOpen, Trash2, X } from "lucide";
import { agentsOf } from "../../ecs/by-id.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { isEditable } from "../../simulation/plugin-origins.ts";
import { isBehavior, isSystem } from "../../systems/schedule.ts";
import type { Definition } from "../../world/world.ts";
import { button, changeDetector, element, iconButton, isTouchScreen, type Part, setText } from "../dom.ts";
import { chooseFile, download } from "../files/download.ts";
import { readPluginFile } from "../files/plugin-text.ts";
import type { Page } from "../page.ts";
import { foldPanelIfInTheWay } from "../stage/layout.ts";
import { CodeView } from "./code-view.ts";
import {
  type Draft,
  deleteDraft,
  draftFor,
  isUnstored,
  lastDraft,
  listDrafts,
  storeDraft,
} from "./drafts.ts";
import type { Fault } from "./rules.ts";
import { createSliders } from "./sliders.ts";
import { STARTERS } from "./starters.ts";

const REFRESH_MS = 150;
const when = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

let card: EditorCard | undefined;

export function showEditor(page: Page, text?: PluginText): void {
  card ??= new EditorCard(page);
  card.open(text);
}

class EditorCard {
  private draft: Draft;
  private readonly code = new CodeView(
    (text) => this.typed(text),
    () => void this.apply(),
  );
  private readonly texts = element("select", { ariaLabel: "Your texts, and starters" });
  private readonly species = element("select", {
    title: "The species that a new behavior is switched on for.",
  });
  /** In a lesson the editor lies where the question was. */
  private readonly question = element("div", { className: "question", tabIndex: 0 });
  private readonly status = element("p", { role: "status" });
  private readonly applyButton = button("Apply", () => void this.apply(), {
    className: "apply",
    title: "Ctrl+Enter",
  });
  private readonly sliders: Part;
  private readonly element: HTMLElement;
  private readonly haveSpeciesChanged = changeDetector();

  /** What the last Apply did. */
  private news = "";
  private isApplying = false;
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly page: Page) {
    const { applied } = page.rules;
    const last = lastDraft();
    // What was being typed comes before what was last applied of it.
    this.draft =
      last && (!applied || last.name === applied.name)
        ? last
        : draftFor(applied ?? Object.values(STARTERS)[0]);
    this.sliders = createSliders(page.sandbox, () => this.species.value);
    this.texts.onfocus = () => this.listTexts();
    this.texts.onchange = () => {
      const { value } = this.texts;
      const kept = page.storage.versions.all.find(({ id }) => id === value)?.rules;
      this.take(
        listDrafts().find(({ id }) => id === value) ??
          draftFor(STARTERS[value] ?? kept ?? page.rules.applied ?? this.draft),
      );
    };
    const header = element(
      "header",
      {},
      this.texts,
      iconButton(FolderOpen, "Open a plugin file", () =>
        chooseFile(".mjs,.js", (file) => this.openFile(file)),
      ),
      iconButton(Download, "Download as a plugin", () => download([this.draft.text], this.draft.name)),
      iconButton(Trash2, "Delete this text", () => this.delete()),
      iconButton(X, "Close the editor", () => this.close()),
    );
    for (const each of header.querySelectorAll("button")) each.title = each.ariaLabel ?? "";
    const actions = element(
      "div",
      { className: "actions" },
      this.applyButton,
      element("label", {}, "for ", this.species),
      button("Show its arrow", () => this.showArrow(), {
        title: "Select an agent, to see each force on it.",
      }),
    );
    const parts = [this.question, header, this.code.view.dom, actions, this.status, this.sliders.element];
    this.element = element("section", { className: "editor card", ariaLabel: "Rule editor" }, ...parts);
    addEventListener("beforeunload", (event) => isUnstored(this.draft) && event.preventDefault());
    this.take(this.draft);
  }

  open(text?: PluginText): void {
    if (text) this.take(storeDraft(draftFor(text)));
    foldPanelIfInTheWay();
    if (!this.element.isConnected) {
      document.body.append(this.element);
      this.page.stage.fit();
      this.page.rules.onFault = (fault) => this.showFault(fault);
      this.timer = setInterval(() => this.refresh(), REFRESH_MS);
    }
    this.refresh();
    this.markFault();
    // On a phone the keyboard would cover the code before it has been read.
    (isTouchScreen() ? this.applyButton : this.code.view).focus();
  }

  private openFile(file: File): void {
    readPluginFile(file).then((text) => this.open(text), this.page.sandbox.toasts.fail);
  }

  private close(): void {
    clearInterval(this.timer);
    this.element.remove();
    this.page.rules.onFault = undefined;
    this.page.stage.fit(true);
    this.page.sandbox.view.canvas.focus();
  }

  private take(draft: Draft): void {
    // A starter is not stored until it has been changed.
    const isStarter = Object.values(STARTERS).some(({ text }) => text === draft.text);
    this.draft = isStarter ? draft : storeDraft(draft);
    this.news = "";
    this.code.show(draft.text);
    this.listTexts();
    this.markFault();
  }

  private typed(text: string): void {
    const wasListed = [...this.texts.options].some(({ value }) => value === this.draft.id);
    this.draft = storeDraft(this.draft, text);
    this.news = "";
    if (!wasListed) this.listTexts();
  }

  private delete(): void {
    const { draft } = this;
    deleteDraft(draft);
    this.take(listDrafts()[0] ?? draftFor(Object.values(STARTERS)[0]));
    const back = { label: "Bring it back", run: () => this.open(draft) };
    this.page.sandbox.toasts.say(`Deleted ${draft.name}.`, back, "draft");
  }

  private listTexts(): void {
    const option = (label: string, value: string): HTMLElement => element("option", { value }, label);
    const drafts = listDrafts();
    const own = drafts.map(({ id, name, editedAt }) => option(`${name}, ${when.format(editedAt)}`, id));
    const starters = Object.keys(STARTERS).map((title) => option(title, title));
    const { applied } = this.page.rules;
    // Typing changes a text in place, so after a reload only a version has the last good code.
    const kept = this.page.storage.versions.all.find(({ rules }) => rules && rules.text !== applied?.text);
    if (kept) own.push(option(`${kept.rules?.name} as applied, ${when.format(kept.savedAt)}`, kept.id));
    this.texts.replaceChildren(
      ...(own.length > 0 ? [element("optgroup", { label: "Your texts" }, ...own)] : []),
      element("optgroup", { label: "Starters" }, ...starters),
      ...(applied ? [option("The code that the scene runs", "applied")] : []),
    );
    const starter = Object.keys(STARTERS).find((title) => STARTERS[title].text === this.draft.text);
    this.texts.value = drafts.some(({ id }) => id === this.draft.id) ? this.draft.id : (starter ?? "");
  }

  private async apply(): Promise<void> {
    const { rules, storage, scenes, sandbox } = this.page;
    if (this.isApplying || this.page.stage.isBenchmarking) return;
    this.isApplying = true;
    this.code.mark(0);
    this.refresh();
    try {
      await storage.autosave.flush();
      const { name, text } = this.draft;
      const added = await rules.apply({ name, text }, this.species.value);
      if (!added) return;
      this.news = this.describe(added);
      const waiting = scenes.awaitingPlugin;
      if (!waiting) return;
      scenes.awaitingPlugin = undefined;
      const open = { label: "Open it", run: () => scenes.open(async () => waiting) };
      sandbox.toasts.insist("error", "A scene was waiting for a plugin.", open);
    } finally {
      this.isApplying = false;
      this.refresh();
    }
  }

  private describe(added: Definition[]): string {
    const names = added.map((each) =>
      inWords(isBehavior(each) || isSystem(each) ? each.name : each.handle.name),
    );
    if (!this.page.rules.applied) return "Applied, but it defines nothing.";
    return names.length > 0
      ? `Applied. Switched on for ${this.species.value}: ${names.join(", ")}.`
      : "Applied.";
  }

  /** Selects the agent that is nearest the middle of the view, of those that the sliders are for. */
  private showArrow(): void {
    const { world, selection, view, toasts } = this.page.sandbox;
    const { x, y } = world.Position;
    const distance = (agent: number): number =>
      Math.hypot(x[agent] - view.camera.x, y[agent] - view.camera.y);
    const members = agentsOf(world).filter(
      (agent) => world.Species.index[agent] === this.species.selectedIndex,
    );
    if (members.length === 0) {
      toasts.say(`There is no ${this.species.value} to select.`);
      return;
    }
    const nearest = members.reduce((best, agent) => (distance(agent) < distance(best) ? agent : best));
    selection.set({ agents: [world.Id.value[nearest]] });
  }

  private showFault({ source }: Fault): void {
    // The fault may be in another text than the one that is being written.
    if (source.name !== this.draft.name) this.take(storeDraft(draftFor(source)));
    this.news = "";
    this.refresh();
    this.markFault();
  }

  private markFault(): void {
    const { fault } = this.page.rules;
    if (fault?.source.text === this.draft.text) this.code.mark(fault.line, fault.message);
  }

  private refresh(): void {
    const { rules, sandbox, stage } = this.page;
    const names = namesOf(sandbox.settings.species);
    if (this.haveSpeciesChanged(names)) {
      const { value } = this.species;
      this.species.replaceChildren(...names.map((name) => element("option", { value: name }, name)));
      if (names.includes(value)) this.species.value = value;
    }
    const fault = !this.isApplying && rules.fault?.source.name === this.draft.name ? rules.fault : undefined;
    const isApplied = rules.applied?.text === this.draft.text;
    const hasOthers = sandbox.world.registry.definitions.some(isEditable);
    const state = isApplied
      ? "Applied."
      : hasOthers
        ? "Not applied: the scene runs other code."
        : "Not applied yet.";
    const words = fault
      ? `${fault.message} ${fault.outcome}`
      : ((isApplied || !hasOthers) && this.news) || state;
    const warning = isUnstored(this.draft) ? " The browser cannot keep this text: download it." : "";
    setText(this.status, this.isApplying ? "Applying…" : words + warning);
    this.status.classList.toggle("fault", fault !== undefined);
    setText(this.question, sandbox.settings.page.lesson?.question ?? "");
    this.element.inert = stage.isBenchmarking;
    this.sliders.refresh();
  }
}
