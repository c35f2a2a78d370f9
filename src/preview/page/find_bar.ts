import { byId } from "./dom.ts";
import type { Stage } from "./stage.ts";

/** Finds text in all pages. The browser's own search would see only those that are drawn. */
export class FindBar {
  #stage: Stage;
  #query = byId<HTMLInputElement>("query");

  constructor(stage: Stage) {
    this.#stage = stage;
    byId("find").onclick = () => this.open();
    byId("find-close").onclick = () => this.close();
    byId("find-next").onclick = () => this.again(false);
    byId("find-previous").onclick = () => this.again(true);
    this.#query.oninput = () => this.#find("", false);
    this.#query.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) this.again(event.shiftKey);
    });
    for (const event of ["updatefindmatchescount", "updatefindcontrolstate"]) {
      stage.on(event, ({ matchesCount }: { matchesCount: { current: number; total: number } }) => {
        const { current, total } = matchesCount;
        byId("matches").textContent = this.#query.value && `${current} of ${total}`;
      });
    }
  }

  open(): void {
    byId("find-bar").hidden = false;
    this.#query.focus();
    this.#query.select();
  }

  close(): void {
    byId("find-bar").hidden = true;
    this.#stage.front.bus.dispatch("findbarclose", {});
    this.#stage.front.element.focus();
  }

  again(isBackwards: boolean): void {
    this.#find("again", isBackwards);
  }

  #find(type: "" | "again", findPrevious: boolean): void {
    const search = { type, query: this.#query.value, highlightAll: true, findPrevious };
    this.#stage.front.bus.dispatch("find", search);
  }
}
