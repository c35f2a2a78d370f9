import type { State } from "../messages.ts";
import { byId } from "./dom.ts";
import type { Stage } from "./stage.ts";

const ZOOM_STEP = 1.2;

/** Each activity's sign, and what it means. */
const SIGNS = {
  waiting: ["Waiting", "There is no PDF yet. Run TeX with -synctex=1, and it appears here."],
  ready: ["Live", "This is the latest build."],
  building: ["Building", "The PDF is shown when it is whole."],
  failed: ["Build failed", "The last build did not finish. This is the last good PDF."],
  unsynced: ["No SyncTeX", "This PDF has no SyncTeX file of its build. Run TeX with -synctex=1."],
  offline: ["Disconnected", "syncline preview has ended, or cannot be reached."],
};

/** The document's name and state, the page and the zoom. */
export class Toolbar {
  #stage: Stage;
  #page = byId<HTMLInputElement>("page");
  #state: State | undefined;
  #isOffline = false;

  constructor(stage: Stage) {
    this.#stage = stage;
    stage.events.addEventListener("change", () => this.#draw());
    byId("zoom-out").onclick = () => stage.zoom(1 / ZOOM_STEP);
    byId("zoom-in").onclick = () => stage.zoom(ZOOM_STEP);
    byId("zoom").onclick = () => stage.fit();
    this.#page.onfocus = () => this.#page.select();
    this.#page.onblur = () => this.#draw();
    this.#page.addEventListener("keydown", ({ key }) => key === "Enter" && this.#goToPage());
  }

  /** Without a state, the server is out of reach. */
  show(state: State | undefined): void {
    this.#state = state ?? this.#state;
    this.#isOffline = !state;
    this.#draw();
  }

  #draw(): void {
    const { edition, viewer } = this.#stage.front;
    const { name = "", activity = "waiting", problem = null } = this.#state ?? {};
    const sign = this.#isOffline ? "offline" : this.#stage.problem ? "failed" : activity;
    const [label, meaning] = SIGNS[sign];
    const trouble = this.#isOffline ? meaning : this.#stage.problem ?? problem;
    document.title = `${name} – Syncline`;
    document.body.classList.toggle("empty", edition === null);
    byId("status").dataset.sign = sign;
    byId("status").title = meaning;
    const texts = {
      "name": name,
      "status": label,
      "problem": trouble ?? "",
      "awaited": name,
      "pages": String(viewer.pagesCount),
      "zoom": `${Math.round(viewer.currentScale * 100)}%`,
    };
    for (const [id, text] of Object.entries(texts)) {
      // A screen reader would repeat a status that is written again.
      if (byId(id).textContent !== text) byId(id).textContent = text;
    }
    if (document.activeElement !== this.#page) this.#page.value = String(viewer.currentPageNumber);
  }

  #goToPage(): void {
    const { viewer, element } = this.#stage.front;
    const page = parseInt(this.#page.value);
    if (page > 0) viewer.currentPageNumber = Math.min(page, viewer.pagesCount);
    element.focus();
  }
}
