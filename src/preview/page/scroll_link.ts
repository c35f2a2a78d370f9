import { byId } from "./dom.ts";
import { type PageHost, remember } from "./host.ts";
import type { Stage } from "./stage.ts";

/** An editor shows no more than this anyway, and a fast screen would send far more. */
const LEAST_GAP_MS = 16;

/** The switch that makes the editor and the PDF scroll together, and the PDF's half of that. */
export class ScrollLink {
  isOn = false;
  #host: PageHost;
  #stage: Stage;
  #hasMoved = false;
  #isTelling = false;

  constructor(host: PageHost, stage: Stage) {
    this.#host = host;
    this.#stage = stage;
    this.#turn(host.load()?.isLinked ?? false);
    byId("link").onclick = () => {
      this.#turn(!this.isOn);
      remember(host, { isLinked: this.isOn });
    };
    stage.events.addEventListener("scroll", () => this.#tell());
  }

  #turn(isOn: boolean): void {
    this.isOn = isOn;
    byId("link").setAttribute("aria-pressed", String(isOn));
  }

  /** One message is under way at a time, and the next has the place as it is by then. */
  async #tell(): Promise<void> {
    this.#hasMoved = true;
    if (this.#isTelling) return;
    this.#isTelling = true;
    while (this.#hasMoved && this.isOn) {
      this.#hasMoved = false;
      const { edition, corner } = this.#stage.front;
      const request = { method: "POST", body: JSON.stringify(corner) } as const;
      await Promise.allSettled([
        this.#host.fetch(`editions/${edition}/scroll`, request),
        new Promise((done) => setTimeout(done, LEAST_GAP_MS)),
      ]);
    }
    this.#isTelling = false;
  }
}
